namespace FormCompiler.Meshes;

/// <summary>Turns a user's predicate on points into a set of cells or of sides, by sampling it.</summary>
internal static class RegionPredicates
{
    /// <summary>
    /// How far a sample lies from a vertex, as a share of the way to the centroid. Off the vertex, &lt; and &lt;=
    /// agree.
    /// </summary>
    private const double Inset = 1e-3;

    /// <summary>Facets whose normals have a smaller cosine than this, about 41°, meet at a corner.</summary>
    private const double CornerCosine = 0.75;

    /// <summary>Facets whose normals have a larger cosine than this lie in one plane, up to round-off.</summary>
    private const double CoplanarCosine = 1 - 1e-10;

    /// <summary>Where on a facet the predicate holds.</summary>
    private enum Coverage
    {
        None,
        VerticesOnly,
        Whole,
    }

    /// <summary>
    /// The cells at whose centroids the predicate holds, and the mesh's data with a note if the predicate cuts through
    /// cells. The purpose completes "The predicate for …" in messages.
    /// </summary>
    public static (int[] Cells, MeshData NotedData) SelectCells(
        MeshData data,
        Func<Point, bool> predicate,
        string purpose
    )
    {
        ArgumentNullException.ThrowIfNull(predicate);
        var selected = new List<int>();
        var cutCount = 0;
        for (var cell = 0; cell < data.CellCount; cell++)
        {
            var centroid = data.Straight(cell).Centroid;
            var holds = predicate(centroid);
            if (holds)
            {
                selected.Add(cell);
            }

            var isCut = false;
            foreach (var vertex in data.Cell(cell))
            {
                isCut |= predicate(JustInside(data.Vertex(vertex), centroid)) != holds;
            }

            if (isCut)
            {
                cutCount++;
            }
        }

        if (selected.Count == 0)
        {
            throw new ArgumentException(
                $"The predicate for {purpose} holds at the centroid of no cell. {DescribeExtent(data)} "
                    + "Check the predicate, or use a finer mesh."
            );
        }

        var note =
            FormattableString.Invariant($"The predicate for {purpose} cuts through {cutCount} cells. ")
            + "Each went with its centroid, and refinement keeps that outline.";
        return ([.. selected], cutCount == 0 ? data : data.WithNote(note));
    }

    /// <summary>The first sides of the facets that <see cref="Mesh.WithFacetRegion"/> selects.</summary>
    public static int[] SelectSides(Mesh mesh, Func<Point, bool> predicate, Region region)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        var data = mesh.Data;
        var candidates = Candidates(mesh, predicate);
        var wholeSides = candidates[Coverage.Whole];
        var wholeSidesAt = wholeSides
            .SelectMany(data.SideVertices, (side, vertex) => (Side: side, Vertex: vertex))
            .ToLookup(pair => pair.Vertex, pair => pair.Side);
        var curvedSides = candidates[Coverage.VerticesOnly].Where(side => !IsShortcut(data, side, wholeSidesAt));
        var sides = Groups.Ascending([.. wholeSides, .. curvedSides]);
        if (sides.Length == 0)
        {
            throw new ArgumentException(
                $"The predicate for facet region {region} holds all over no facet. {DescribeExtent(data)} "
                    + "The region must follow the mesh's facets, and coordinates from a file need a tolerance, "
                    + "as in Math.Abs(p.X - 1) < 1e-9."
            );
        }

        return sides;
    }

    /// <summary>
    /// Either the boundary sides or the interior ones, by their coverage. Those with the better coverage are taken,
    /// and the boundary wins a tie.
    /// </summary>
    private static ILookup<Coverage, int> Candidates(Mesh mesh, Func<Point, bool> predicate)
    {
        var unjoined = mesh.Topology.Unjoined;
        var facets = Enumerable.Range(0, unjoined.Count(mesh.Dimension - 1));
        var firstSides = facets.Select(facet => unjoined.FacetSides[2 * facet]);
        Coverage CoverageOf(int side) => Sample(mesh.Data, side, predicate);

        var boundary = firstSides.Where(mesh.Topology.IsOnBoundary).ToLookup(CoverageOf);
        if (boundary.Contains(Coverage.Whole))
        {
            return boundary;
        }

        var interior = firstSides.Where(side => !mesh.Topology.IsOnBoundary(side)).ToLookup(CoverageOf);
        if (interior.Contains(Coverage.Whole))
        {
            return interior;
        }

        return boundary.Contains(Coverage.VerticesOnly) ? boundary : interior;
    }

    private static Coverage Sample(MeshData data, int side, Func<Point, bool> predicate)
    {
        var centroid = data.SideCentroid(side);
        var holdsInside = predicate(centroid);
        var holdsAtVertices = true;
        for (var k = 0; k < data.Dimension; k++)
        {
            var vertex = data.Vertex(data.SideVertex(side, k));
            holdsInside = holdsInside && predicate(JustInside(vertex, centroid));
            holdsAtVertices = holdsAtVertices && predicate(vertex);
        }

        if (holdsInside)
        {
            return Coverage.Whole;
        }

        return holdsAtVertices ? Coverage.VerticesOnly : Coverage.None;
    }

    /// <summary>
    /// Whether a facet has its vertices in the region only because it spans a gap or a corner between selected facets.
    /// On a curved surface it would meet each of them at a small angle that is not zero.
    /// </summary>
    private static bool IsShortcut(MeshData data, int side, ILookup<int, int> wholeSidesAt)
    {
        var vertices = data.SideVertices(side);
        if (!vertices.All(wholeSidesAt.Contains))
        {
            return false;
        }

        var normal = data.SideNormal(side);
        var neighbours = vertices.SelectMany(vertex => wholeSidesAt[vertex]);
        return neighbours.Any(other =>
            Math.Abs(normal.Dot(data.SideNormal(other))) is < CornerCosine or > CoplanarCosine
        );
    }

    private static Point JustInside(Point vertex, Point centroid) => vertex + Inset * (centroid - vertex);

    private static string DescribeExtent(MeshData data)
    {
        var bounds = Bounds.Around(data.Coordinates, data.Dimension);
        return $"The mesh reaches from {bounds.Low} to {bounds.High}.";
    }
}
