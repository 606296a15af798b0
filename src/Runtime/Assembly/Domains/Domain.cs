using FormCompiler.Kernels;

namespace FormCompiler.Assembly;

/// <summary>The cells or facets that an integral covers on a mesh, and this process's part of them.</summary>
internal sealed class Domain
{
    private readonly Mesh _mesh;
    private readonly CellSet[] _all;

    public Domain(Mesh mesh, IntegralDefinition integral, bool[]? ownedCells)
    {
        _mesh = mesh;
        var regions = Array.ConvertAll(integral.Regions, ToRegion);
        _all = integral.Kind switch
        {
            IntegralKind.Cell => [new CellSet(CellsIn(mesh, regions))],
            IntegralKind.InteriorFacet => FacetSets.Interior(mesh, regions, integral.Measure),
            _ => FacetSets.OnBoundary(mesh, regions, integral.Measure),
        };
        if (mesh.HasCurvedCells)
        {
            _all = [.. _all.SelectMany(set => set.SplitByCurvature(mesh))];
        }

        Owned = ownedCells is null ? _all : Array.ConvertAll(_all, set => set.Within(ownedCells));
    }

    /// <summary>This process's part. An interior facet belongs to the owner of its plus side.</summary>
    public CellSet[] Owned { get; }

    /// <summary>The items of this process's part that have one of the chosen cells on either side.</summary>
    public CellSet[] OwnedTouching(bool[] chosen) => Array.ConvertAll(Owned, set => set.Touching(chosen));

    /// <summary>The measure of every item, owned or not, so that all processes choose the same quadrature.</summary>
    public IEnumerable<double> Measures()
    {
        foreach (var set in _all)
        {
            for (var item = 0; item < set.Count; item++)
            {
                yield return set.Measure(_mesh, item);
            }
        }
    }

    private static Region ToRegion(MeasureRegion region) => region.Name is null ? (Region)region.Tag : region.Name;

    // The cells come in an order that keeps neighbours together, so that a chunk of them touches few others.
    private static int[] CellsIn(Mesh mesh, Region[] regions)
    {
        var order = mesh.SpatialOrder ?? [.. Enumerable.Range(0, mesh.CellCount)];
        if (regions.Length == 0)
        {
            return order;
        }

        var isChosen = new bool[mesh.CellCount];
        foreach (var region in regions)
        {
            foreach (var cell in mesh.CellsIn(region))
            {
                isChosen[cell] = true;
            }
        }

        return Array.FindAll(order, cell => isChosen[cell]);
    }
}
