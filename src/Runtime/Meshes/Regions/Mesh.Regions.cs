using FormCompiler.Meshes;
using FormCompiler.Meshes.Reading;

namespace FormCompiler;

public sealed partial class Mesh
{
    /// <summary>Names the cells at whose centroids the predicate holds. A region with the same name or tag is replaced.</summary>
    /// <exception cref="ArgumentException">The predicate selects nothing.</exception>
    public Mesh WithCellRegion(Region region, Func<Point, bool> predicate)
    {
        var (cells, noted) = RegionPredicates.Cells(Data, predicate, $"cell region {region}");
        return new(noted with { CellGroups = Groups.Define(Data.CellGroups, region, cells) }, Topology);
    }

    /// <summary>
    /// Names the boundary facets all over which the predicate holds or, if there are none, the interior ones. A facet's rim is left
    /// out of the test, so that &lt; and &lt;= select the same; on a curved surface, its vertices are enough.
    /// A region with the same name or tag is replaced.
    /// </summary>
    /// <exception cref="ArgumentException">The predicate selects nothing.</exception>
    public Mesh WithFacetRegion(Region region, Func<Point, bool> predicate) =>
        new(
            Data with
            {
                FacetGroups = Groups.Define(Data.FacetGroups, region, RegionPredicates.Sides(this, predicate, region)),
            },
            Topology
        );

    /// <summary>Adds the cell and facet regions of another file of the same mesh. They replace regions with the same tags.</summary>
    /// <exception cref="InvalidDataException">The file is damaged, has no regions, or belongs to another mesh.</exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public Mesh WithRegionsFrom(string path) => MeshFile.AddRegions(this, path);

    /// <summary>
    /// Says that a facet region, on the boundary or inside, approximates a shape. Refinement then puts its new vertices on the shape,
    /// and the error estimate covers the gap that remains.
    /// </summary>
    /// <exception cref="ArgumentException">The mesh lacks the region, or the region's vertices are not on the shape.</exception>
    public Mesh WithCurvedBoundary(Region region, Shape shape) =>
        new(CurveFitting.Attach(this, region, shape), Topology);

    /// <summary>
    /// Joins two parts of the boundary, so that every field is periodic across them. The facets of one must be a translate
    /// of those of the other. Call it once for each periodic direction.
    /// </summary>
    /// <exception cref="ArgumentException">The mesh lacks a region, or their facets do not match.</exception>
    public Mesh WithPeriodicBoundary(Region a, Region b) => Periodicity.Join(this, a, b);

    /// <summary>The region's cells in ascending order. The array is the mesh's own.</summary>
    internal int[] CellsIn(Region region) =>
        region == Region.Boundary
            ? throw new ArgumentException(
                "Region.Boundary is a set of facets, and a cell region is needed here.",
                nameof(region)
            )
            : Groups.Members(Data.CellGroups, region)
                ?? throw Groups.Missing(region, "cell", Data.CellGroups, "facet", Data.FacetGroups);

    /// <summary>The region's facets in ascending order, as <see cref="Topology"/> numbers them.</summary>
    internal int[] FacetsIn(Region region)
    {
        var facets = Topology.CellEntities(Dimension - 1);
        return region == Region.Boundary
            ? Topology.BoundaryFacets
            : Groups.Ascending(Array.ConvertAll(SidesIn(region), side => facets[side]));
    }

    /// <summary>The region's sides in ascending order, one for each facet.</summary>
    internal int[] SidesIn(Region region) =>
        region == Region.Boundary
            ? Groups.Ascending(Array.ConvertAll(Topology.BoundaryFacets, facet => Topology.FacetSides[2 * facet]))
            : Groups.Members(Data.FacetGroups, region)
                ?? throw Groups.Missing(region, "facet", Data.FacetGroups, "cell", Data.CellGroups);

    /// <summary>For each cell, the position in <see cref="CellRegions"/> of the last region that holds it, or −1.</summary>
    internal int[] CellRegionIndices()
    {
        var regionIndices = new int[CellCount];
        Array.Fill(regionIndices, -1);
        for (var index = 0; index < Data.CellGroups.Length; index++)
        {
            foreach (var cell in Data.CellGroups[index].Members)
            {
                regionIndices[cell] = index;
            }
        }

        return regionIndices;
    }
}
