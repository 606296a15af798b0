using FormCompiler.Kernels;
using FormCompiler.Meshes;
using FormCompiler.Spaces;

namespace FormCompiler.Assembly;

/// <summary>The cells or the sides on which a goal of an output or an unknown is taken.</summary>
internal static class FieldSets
{
    /// <summary>Whether the regions are of cells or of facets.</summary>
    /// <exception cref="ArgumentException">They are of another kind, or not all of one.</exception>
    public static IntegralKind KindOf(Mesh mesh, Region[] regions)
    {
        var kinds = regions.Select(mesh.KindOf).Distinct().ToArray();
        return kinds switch
        {
            [] or [RegionKind.Cells] => IntegralKind.Cell,
            [RegionKind.Facets] => IntegralKind.BoundaryFacet,
            _ => throw new ArgumentException(
                $"A goal cannot be taken on {string.Join(", ", regions)}. "
                    + "Give cell regions alone or facet regions alone, or use At for a point."
            ),
        };
    }

    /// <summary>Each item is seen from one cell. An interface is seen from both its sides, which count half.</summary>
    public static CellSet[] Of(FunctionSpace space, FieldScope scope)
    {
        var mesh = space.Mesh;
        var hasField = space.CellsWithAll(scope.Unknowns);
        bool HasField(int cell) => hasField?[cell] ?? true;

        CellSet[] sets =
            KindOf(mesh, scope.Regions) == IntegralKind.Cell
                ? [new CellSet(Array.FindAll(Domain.CellsIn(mesh, scope.Regions), HasField))]
                : Sides(mesh, scope.Regions, HasField);
        if (sets.Sum(set => set.Count) == 0)
        {
            var place = scope.Regions.Length == 0 ? "in any cell" : $"on {string.Join(", ", scope.Regions)}";
            throw new ArgumentException(
                $"The field of a goal does not exist {place}, because an unknown that it reads lives elsewhere. "
                    + "Take the goal where all its unknowns live."
            );
        }

        return sets;
    }

    private static CellSet[] Sides(Mesh mesh, Region[] regions, Func<int, bool> hasField)
    {
        var corners = mesh.Dimension + 1;
        var found = new List<(int Side, double Share)>();
        foreach (var facet in regions.SelectMany(mesh.FacetsIn).Distinct())
        {
            var both = mesh.Topology.FacetSides[(2 * facet)..(2 * facet + 2)];
            var sides = Array.FindAll(both, side => side != Topology.NoSide && hasField(side / corners));
            found.AddRange(sides.Select(side => (side, 1.0 / sides.Length)));
        }

        var alike = found.GroupBy(item => (Facet: item.Side % corners, item.Share), item => item.Side / corners);
        return [.. alike.Select(cells => new CellSet([.. cells], cells.Key.Facet) { Share = cells.Key.Share })];
    }
}
