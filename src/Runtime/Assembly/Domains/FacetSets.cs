using FormCompiler.Meshes;

namespace FormCompiler.Assembly;

/// <summary>
/// Sorts the facets of <c>ds</c> or <c>dS</c> into sets by their local numbers, and decides which side of an interior
/// facet is plus. A side is a facet as one cell sees it, numbered cell * (dimension + 1) + local facet.
/// </summary>
internal static class FacetSets
{
    // Nearly x, then y, then z. The odd tilt makes it unlikely that any facet's normal is perpendicular to it.
    private static readonly Point PlusDirection = new(1, 1.1e-3, 1.3e-6);

    /// <summary>The boundary facets in the regions, or all if there are none. The measure is for messages.</summary>
    public static CellSet[] OnBoundary(Mesh mesh, Region[] regions, string measure)
    {
        var sides = mesh.Topology.FacetSides;
        foreach (var region in regions)
        {
            if (Array.TrueForAll(mesh.FacetsIn(region), facet => IsInterior(sides, facet)))
            {
                throw new ArgumentException(
                    $"The region {region} of {measure} has no facets on the boundary. "
                        + "Integrate over an interface with dS."
                );
            }
        }

        var corners = mesh.Dimension + 1;
        var builders = new SetBuilder?[corners];
        var facets = regions.Length > 0 ? FacetsIn(mesh, regions) : mesh.Topology.BoundaryFacets;
        foreach (var facet in facets)
        {
            if (!IsInterior(sides, facet))
            {
                var (cell, local) = Math.DivRem(sides[2 * facet], corners);
                builders[local] ??= new SetBuilder(local);
                builders[local]!.Cells.Add(cell);
            }
        }

        return Build(builders);
    }

    /// <summary>The interior facets in the regions, or all if there are none. The measure is for messages.</summary>
    public static CellSet[] Interior(Mesh mesh, Region[] regions, string measure)
    {
        var sides = mesh.Topology.FacetSides;
        foreach (var region in regions)
        {
            if (!Array.Exists(mesh.FacetsIn(region), facet => IsInterior(sides, facet)))
            {
                throw new ArgumentException(
                    $"The region {region} of {measure} has no interior facets. Integrate over the boundary with ds."
                );
            }
        }

        var corners = mesh.Dimension + 1;
        var regionIndices = mesh.CellRegionIndices();
        var builders = new SetBuilder?[corners * corners];
        var facets = regions.Length > 0 ? FacetsIn(mesh, regions) : Enumerable.Range(0, sides.Length / 2);
        foreach (var facet in facets)
        {
            if (!IsInterior(sides, facet))
            {
                continue;
            }

            var plus = sides[2 * facet];
            var minus = sides[2 * facet + 1];
            if (!IsPlus(mesh, plus, minus, regionIndices))
            {
                (plus, minus) = (minus, plus);
            }

            var (plusCell, plusFacet) = Math.DivRem(plus, corners);
            var (minusCell, minusFacet) = Math.DivRem(minus, corners);
            ref var builder = ref builders[plusFacet * corners + minusFacet];
            builder ??= new SetBuilder(plusFacet, Minus: new SetBuilder(minusFacet));
            builder.Cells.Add(plusCell);
            builder.Minus!.Cells.Add(minusCell);
        }

        return Build(builders);
    }

    // The sides are [facet, 2], and the second side of a facet on the boundary is negative.
    private static bool IsInterior(int[] sides, int facet) => sides[2 * facet + 1] >= 0;

    private static IEnumerable<int> FacetsIn(Mesh mesh, Region[] regions) =>
        regions.SelectMany(mesh.FacetsIn).Distinct();

    private static CellSet[] Build(SetBuilder?[] builders) =>
        [.. builders.OfType<SetBuilder>().Select(builder => builder.Build())];

    // The plus side is in the cell region that the mesh lists later. Within one region, it is the side whose normal
    // points along a fixed direction. So a flux through an interface keeps its sign from facet to facet and from mesh
    // to mesh.
    private static bool IsPlus(Mesh mesh, int side, int otherSide, int[] regionIndices)
    {
        var corners = mesh.Dimension + 1;
        var (cell, facet) = Math.DivRem(side, corners);
        var otherCell = otherSide / corners;
        if (regionIndices[cell] != regionIndices[otherCell])
        {
            return regionIndices[cell] > regionIndices[otherCell];
        }

        return mesh.MapOf(cell).CentralJacobian.Normal(facet).Dot(PlusDirection) > 0;
    }

    private sealed record SetBuilder(int Facet, SetBuilder? Minus = null)
    {
        public List<int> Cells { get; } = [];

        public CellSet Build() => new([.. Cells], Facet, Minus?.Build());
    }
}
