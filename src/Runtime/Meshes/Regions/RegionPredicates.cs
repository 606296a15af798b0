namespace FormCompiler.Meshes;

/// <summary>Turns a user's predicate on points into cells or facets.</summary>
internal static class RegionPredicates
{
    /// <summary>How far a sample lies from a corner, as a share of the way to the centroid.</summary>
    private const double Inset = 1e-3;

    private enum Fit
    {
        None,
        Corners,
        Whole,
    }

    /// <summary>The cells at whose centroids the predicate holds, and the mesh with a note if the predicate cuts through cells.</summary>
    public static (int[] Cells, MeshData Noted) Cells(MeshData data, Func<Point, bool> predicate, string purpose)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        var (selected, cut) = (new List<int>(), 0);
        for (var cell = 0; cell < data.CellCount; cell++)
        {
            var centroid = data.Straight(cell).Centroid;
            var (holds, uniform) = (predicate(centroid), true);
            foreach (var vertex in data.Cell(cell))
            {
                uniform &= predicate(Inside(data.Vertex(vertex), centroid)) == holds;
            }

            cut += uniform ? 0 : 1;
            if (holds)
            {
                selected.Add(cell);
            }
        }

        if (selected.Count == 0)
        {
            throw new ArgumentException(
                $"The predicate for {purpose} holds at the centroid of no cell. {Extent(data)} Check the predicate, or use a finer mesh."
            );
        }

        var note = FormattableString.Invariant(
            $"The predicate for {purpose} cuts through {cut} cells. Each went with its centroid, and refinement keeps that outline."
        );
        return ([.. selected], cut == 0 ? data : data.WithNote(note));
    }

    public static int[] Sides(Mesh mesh, Func<Point, bool> predicate, Region region)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        var (data, topology) = (mesh.Data, mesh.Topology.Unjoined);
        ILookup<Fit, int> Classify(bool boundary) =>
            Enumerable
                .Range(0, topology.Count(data.Dimension - 1))
                .Select(facet => topology.FacetSides[2 * facet])
                .Where(side => mesh.Topology.Twin(side) < 0 == boundary)
                .ToLookup(side => Test(data, side, predicate));

        var fits = Classify(boundary: true);
        if (
            !fits.Contains(Fit.Whole)
            && Classify(boundary: false) is var interior
            && (interior.Contains(Fit.Whole) || !fits.Contains(Fit.Corners))
        )
        {
            fits = interior;
        }

        var wholeAt = fits[Fit.Whole]
            .SelectMany(side => data.SideVertices(side), (side, vertex) => (side, vertex))
            .ToLookup(pair => pair.vertex, pair => pair.side);
        var sides = Groups.Ascending([
            .. fits[Fit.Whole],
            .. fits[Fit.Corners].Where(side => !IsShortcut(data, side, wholeAt)),
        ]);
        return sides.Length > 0
            ? sides
            : throw new ArgumentException(
                $"The predicate for facet region {region} holds all over no facet. {Extent(data)} "
                    + "The region must follow the mesh's facets, and coordinates from a file need a tolerance, as in Math.Abs(p.X - 1) < 1e-9."
            );
    }

    private static Fit Test(MeshData data, int side, Func<Point, bool> predicate)
    {
        var centroid = data.SideCentroid(side);
        var (whole, corners) = (predicate(centroid), true);
        for (var k = 0; k < data.Dimension; k++)
        {
            var corner = data.Vertex(data.SideVertex(side, k));
            whole = whole && predicate(Inside(corner, centroid));
            corners = corners && predicate(corner);
        }

        return whole ? Fit.Whole
            : corners ? Fit.Corners
            : Fit.None;
    }

    /// <summary>
    /// Whether a facet has its corners in the region only because it spans a gap or a corner between selected facets.
    /// On a curved surface it would meet each of them at a small angle that is not zero.
    /// </summary>
    private static bool IsShortcut(MeshData data, int side, ILookup<int, int> wholeAt) =>
        data.SideVertices(side).All(wholeAt.Contains)
        && data.SideVertices(side)
            .SelectMany(vertex => wholeAt[vertex])
            .Any(other => Math.Abs(data.SideNormal(side).Dot(data.SideNormal(other))) is < 0.75 or > 1 - 1e-10);

    private static Point Inside(Point corner, Point centroid) => corner + Inset * (centroid - corner);

    private static string Extent(MeshData data)
    {
        var bounds = Bounds.Around(data.Coordinates, data.Dimension);
        return $"The mesh reaches from {bounds.Low} to {bounds.High}.";
    }
}
