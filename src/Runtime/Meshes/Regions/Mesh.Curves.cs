using FormCompiler.Elements;
using FormCompiler.Meshes;

namespace FormCompiler;

// Regions of edges and of vertices, and telling the kinds of region apart.
public sealed partial class Mesh
{
    /// <summary>
    /// Names the edges of tetrahedra at whose ends and middle the predicate holds or, if there are none, those at whose
    /// ends it does. A curve region with the same name or tag is replaced.
    /// </summary>
    /// <exception cref="ArgumentException">The predicate selects nothing.</exception>
    /// <exception cref="InvalidOperationException">The cells are not tetrahedra.</exception>
    public Mesh WithCurveRegion(Region region, Func<Point, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        if (Dimension != 3)
        {
            throw new InvalidOperationException(
                "Only a mesh of tetrahedra has curve regions. Use WithFacetRegion, or Region.At for a point."
            );
        }

        bool[] holds = [.. Enumerable.Range(0, VertexCount).Select(vertex => predicate(Data.Vertex(vertex)))];
        var atEnds = new List<int[]>();
        var allAlong = new List<int[]>();
        for (var cell = 0; cell < CellCount; cell++)
        {
            for (var local = 0; local < ReferenceCell.Entities(Dimension, 1).Length; local++)
            {
                var edge = Data.Edge(cell, local);
                if (holds[edge.Low] && holds[edge.High])
                {
                    (predicate(MiddleOfEdge(cell, local)) ? allAlong : atEnds).Add([edge.Low, edge.High]);
                }
            }
        }

        var members = VertexGroups.Members(allAlong.Count > 0 ? allAlong : atEnds);
        if (members.Length == 0)
        {
            throw new ArgumentException(
                $"The predicate for curve region {region} holds at both ends of no edge. The region must follow the "
                    + "mesh's edges, and coordinates need a tolerance, as in Math.Abs(p.X - 1) < 1e-9."
            );
        }

        return new Mesh(Data with { CurveGroups = Groups.Define(Data.CurveGroups, region, members) }, Topology);
    }

    /// <summary>
    /// The kind of a region that is to be fixed: facets, unless only edges or vertices have its name.
    /// </summary>
    internal RegionKind KindOfSupport(Region region)
    {
        if (region.Kind is { } given)
        {
            return given == RegionKind.Cells ? RegionKind.Facets : given;
        }

        if (Has(Data.FacetGroups, region))
        {
            return RegionKind.Facets;
        }

        if (Has(Data.CurveGroups, region))
        {
            return RegionKind.Curve;
        }

        return Has(Data.PointGroups, region) ? RegionKind.Vertices : RegionKind.Facets;
    }

    /// <summary>The kind of a region where cells serve as well as facets.</summary>
    /// <exception cref="ArgumentException">
    /// The mesh has no such region, or has one of cells and one of facets.
    /// </exception>
    internal RegionKind KindOf(Region region)
    {
        if (region.Kind is not null || region == Region.Boundary)
        {
            return region.Kind ?? RegionKind.Facets;
        }

        var isOfCells = Has(Data.CellGroups, region);
        if (isOfCells && Has(Data.FacetGroups, region))
        {
            throw new ArgumentException(
                $"The mesh has a cell region {region} and a facet region {region}. "
                    + $"Write Region.OfCells({region}) or Region.OfFacets({region})."
            );
        }

        if (!isOfCells && !Has([.. Data.FacetGroups, .. Data.CurveGroups, .. Data.PointGroups], region))
        {
            throw MissingRegion(region, "cell or facet", [.. Data.CellGroups, .. Data.FacetGroups], "", []);
        }

        return isOfCells ? RegionKind.Cells : KindOfSupport(region);
    }

    /// <summary>Whether a region that could be of cells or of facets must be of facets.</summary>
    internal bool IsOfFacetsAlone(Region region) =>
        region == Region.Boundary
        || region.Kind == RegionKind.Facets
        || (region.Kind is null && Has(Data.FacetGroups, region) && !Has(Data.CellGroups, region));

    /// <summary>The vertices of each edge of a curve region, or each vertex of a point region alone.</summary>
    internal int[][] EntitiesIn(Region region, RegionKind kind) =>
        kind == RegionKind.Curve
            ? [.. Groups.Members(Data.CurveGroups, region)!.Chunk(2)]
            : [.. Groups.Members(Data.PointGroups, region)!.Chunk(1)];

    private static bool Has(Group[] groups, Region region) => Array.Exists(groups, group => group.Is(region));

    private Point MiddleOfEdge(int cell, int localEdge) =>
        HasShapes && ShapeEdges.Midpoints.TryGetValue(ShapeEdges.EdgeNumber(cell, localEdge), out var onShape)
            ? onShape
            : Data.Midpoint(cell, localEdge);
}
