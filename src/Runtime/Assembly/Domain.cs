using System.Runtime.CompilerServices;
using FormCompiler.Elements;
using FormCompiler.Kernels;
using FormCompiler.Meshes;

namespace FormCompiler.Assembly;

/// <summary>Cells that a kernel sees alike: whole, or through the same local facet, or as the same pair of facets.</summary>
internal sealed record CellSet(int[] Cells, int Facet = -1, int[]? MinusCells = null, int MinusFacet = -1)
{
    public Placement Place(int dimension, QuadratureRule rule) =>
        Facet < 0
            ? new Placement(rule)
            : new Placement(
                Quadrature.OnFacet(dimension, Facet, rule),
                Facet,
                MinusCells is null ? null : Quadrature.OnFacet(dimension, MinusFacet, rule),
                MinusFacet
            );

    public double Measure(Mesh mesh, int item) =>
        Facet < 0 ? mesh.MapOf(Cells[item]).Volume : mesh.MapOf(Cells[item]).FacetMeasure(Facet);

    public CellSet Subset(List<int> items) =>
        this with
        {
            Cells = [.. items.Select(item => Cells[item])],
            MinusCells = MinusCells is null ? null : [.. items.Select(item => MinusCells[item])],
        };

    /// <summary>The items whose cell, or whose cell on the plus side, is one of the chosen.</summary>
    public CellSet Within(bool[] chosen) =>
        Subset([.. Enumerable.Range(0, Cells.Length).Where(item => chosen[Cells[item]])]);

    /// <summary>The items that touch one of the chosen cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CellSet Touching(bool[] chosen)
    {
        var items = new List<int>();
        for (var item = 0; item < Cells.Length; item++)
        {
            if (chosen[Cells[item]] || (MinusCells is not null && chosen[MinusCells[item]]))
            {
                items.Add(item);
            }
        }

        return Subset(items);
    }
}

/// <summary>Finds what an integral over cells or facets covers.</summary>
internal static class Domain
{
    public static CellSet[] Of(Mesh mesh, IntegralDefinition integral)
    {
        var regions = Array.ConvertAll(integral.Regions, region =>
            region.Name is null ? (Region)region.Tag : region.Name
        );
        if (integral.Kind == IntegralKind.Cell)
        {
            return [new CellSet(Cells(mesh, regions))];
        }

        var (sides, interior) = (mesh.Topology.FacetSides, integral.Kind == IntegralKind.InteriorFacet);
        foreach (var region in regions)
        {
            if (!Array.Exists(mesh.FacetsIn(region), facet => sides[2 * facet + 1] >= 0 == interior))
            {
                throw new ArgumentException(
                    interior
                        ? $"The region {region} of {integral.Measure} has no interior facets. Integrate over the boundary with ds."
                        : $"The region {region} of {integral.Measure} has no facets on the boundary. Integrate over an interface with dS."
                );
            }
        }

        var facets =
            regions.Length > 0 ? regions.SelectMany(mesh.FacetsIn).Distinct()
            : interior ? Enumerable.Range(0, sides.Length / 2)
            : mesh.Topology.BoundaryFacets;
        return Facets(mesh, facets, interior);
    }

    private static int[] Cells(Mesh mesh, Region[] regions)
    {
        var order = mesh.SpatialOrder ?? [.. Enumerable.Range(0, mesh.CellCount)];
        if (regions.Length == 0)
        {
            return order;
        }

        var chosen = new bool[mesh.CellCount];
        Array.ForEach(regions, region => Array.ForEach(mesh.CellsIn(region), cell => chosen[cell] = true));
        return Array.FindAll(order, cell => chosen[cell]);
    }

    private static CellSet[] Facets(Mesh mesh, IEnumerable<int> facets, bool interior)
    {
        var (corners, sides, regionIndices) = (
            mesh.Dimension + 1,
            mesh.Topology.FacetSides,
            interior ? mesh.CellRegionIndices() : []
        );
        var lists = new (List<int> Plus, List<int> Minus)?[corners * corners];
        foreach (var facet in facets)
        {
            var (plus, minus) = (sides[2 * facet], sides[2 * facet + 1]);
            if (minus >= 0 != interior)
            {
                continue;
            }

            (plus, minus) =
                !interior ? (plus, 0)
                : IsPlus(mesh, plus, minus, regionIndices) ? (plus, minus)
                : (minus, plus);
            var list = lists[plus % corners * corners + minus % corners] ??= ([], []);
            list.Plus.Add(plus / corners);
            list.Minus.Add(minus / corners);
        }

        return
        [
            .. Enumerable
                .Range(0, lists.Length)
                .Where(key => lists[key] is not null)
                .Select(key => new CellSet(
                    [.. lists[key]!.Value.Plus],
                    key / corners,
                    interior ? [.. lists[key]!.Value.Minus] : null,
                    interior ? key % corners : -1
                )),
        ];
    }

    // The plus side is in the cell region that the mesh lists later. Within one region, its normal points along a fixed direction
    // that is nearly x, then y, then z. So a flux through an interface keeps its sign from facet to facet and from mesh to mesh.
    private static bool IsPlus(Mesh mesh, int side, int other, int[] regionIndices)
    {
        var corners = mesh.Dimension + 1;
        if (regionIndices[side / corners] != regionIndices[other / corners])
        {
            return regionIndices[side / corners] > regionIndices[other / corners];
        }

        var normal = mesh.MapOf(side / corners).CentralJacobian.Normal(side % corners);
        return normal.X + 1.1e-3 * normal.Y + 1.3e-6 * normal.Z > 0;
    }
}
