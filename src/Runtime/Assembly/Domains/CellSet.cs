using System.Runtime.CompilerServices;
using FormCompiler.Elements;
using FormCompiler.Kernels;

namespace FormCompiler.Assembly;

/// <summary>
/// Cells that a kernel sees alike: whole, or through the same local facet, or as the same pair of local facets. An item
/// of the set is one such cell, facet or pair.
/// </summary>
/// <param name="Cells">The cell of each item, which for an interior facet is the one on the plus side.</param>
/// <param name="Facet">The local facet of all those cells, or null where they are seen whole.</param>
/// <param name="Minus">For interior facets, the cells on the minus side, item by item, and their local facet.</param>
internal sealed record CellSet(int[] Cells, int? Facet = null, CellSet? Minus = null)
{
    public int Count => Cells.Length;

    /// <summary>
    /// The order of the cells' maps: 1 if all are straight. A straight cell can pass for a curved one.
    /// </summary>
    public int MapOrder { get; init; } = 1;

    /// <inheritdoc cref="Placement.IsPointValue"/>
    public bool IsPointValue { get; init; }

    /// <inheritdoc cref="Placement.Share"/>
    public double Share { get; init; } = 1;

    /// <summary>Puts a rule for the items into the reference cell of the given dimension.</summary>
    public Placement Place(int dimension, QuadratureRule rule) =>
        new(
            Facet is { } facet ? Quadrature.OnFacet(dimension, facet, rule) : rule,
            Facet,
            Minus?.Place(dimension, rule)
        )
        {
            MapOrder = MapOrder,
            IsPointValue = IsPointValue,
            Share = Share,
        };

    /// <summary>The length, area or volume of an item, roughly.</summary>
    public double Measure(Mesh mesh, int item)
    {
        var map = mesh.MapOf(Cells[item]);
        return Facet is { } facet ? map.RoughFacetMeasure(facet) : map.RoughVolume;
    }

    public CellSet Subset(List<int> items) =>
        this with
        {
            Cells = [.. items.Select(item => Cells[item])],
            Minus = Minus?.Subset(items),
        };

    /// <summary>
    /// The items whose cells are all straight, and then the others. A set that would be empty is left out.
    /// </summary>
    public IEnumerable<CellSet> SplitByCurvature(Mesh mesh)
    {
        bool IsCurved(int item) =>
            mesh.IsCurved(Cells[item]) || (Minus is not null && mesh.IsCurved(Minus.Cells[item]));
        var items = Enumerable.Range(0, Count).ToLookup(IsCurved);
        CellSet[] parts = [Subset([.. items[false]]), Subset([.. items[true]]) with { MapOrder = mesh.MapOrder }];
        return parts.Where(part => part.Count > 0);
    }

    /// <summary>The items whose cell, or whose cell on the plus side, is one of the chosen.</summary>
    public CellSet Within(bool[] chosen) => Subset([.. Enumerable.Range(0, Count).Where(item => chosen[Cells[item]])]);

    /// <summary>The items that have one of the chosen cells on either side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CellSet Touching(bool[] chosen)
    {
        var items = new List<int>();
        var minusCells = Minus?.Cells;
        for (var item = 0; item < Cells.Length; item++)
        {
            if (chosen[Cells[item]] || (minusCells is not null && chosen[minusCells[item]]))
            {
                items.Add(item);
            }
        }

        return Subset(items);
    }
}
