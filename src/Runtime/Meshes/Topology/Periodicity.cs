namespace FormCompiler.Meshes;

/// <summary>Pairs the facets of two parts of the boundary, and numbers the vertices so that both facets of a pair list theirs in the same order.</summary>
internal static class Periodicity
{
    /// <summary>How far a vertex may be from its partner's translate, as a share of the cell's thickness.</summary>
    private const double Tolerance = 1e-3;

    public static Mesh Join(Mesh mesh, Region a, Region b)
    {
        var data = mesh.Data with { Seam = [.. mesh.Data.Seam, .. Match(mesh, a, b)] };
        var classes = VertexClasses(data).Classes;
        if (
            data
                .Cells.Chunk(data.Corners)
                .All(cell => cell.DistinctBy(vertex => classes[vertex]).Count() == cell.Length)
        )
        {
            return new(Align(data));
        }

        var note = $"The mesh was refined once, because single cells reached from {a} to {b}.";
        return Join(mesh.WithNote(note).Refine(), a, b);
    }

    /// <summary>Renumbers the vertices so that those which the seam identifies are consecutive. The cells keep their numbers.</summary>
    public static MeshData Align(MeshData data)
    {
        var (classes, count) = VertexClasses(data);
        var order = Adjacency.Invert(classes, 1, count).Items;
        var (numbers, coordinates) = (new int[order.Length], new double[data.Coordinates.Length]);
        for (var vertex = 0; vertex < order.Length; vertex++)
        {
            numbers[order[vertex]] = vertex;
            data.Vertex(order[vertex]).CopyTo(coordinates.AsSpan(vertex * data.Dimension, data.Dimension));
        }

        var aligned = new MeshData(
            data.Dimension,
            coordinates,
            Array.ConvertAll(data.Cells, vertex => numbers[vertex])
        );
        for (var start = 0; start < aligned.Cells.Length; start += data.Corners)
        {
            MeshData.Sort(aligned.Cells.AsSpan(start, data.Corners));
        }

        int[] Sides(int[] sides) =>
            Array.ConvertAll(sides, side =>
                aligned.SideOpposite(side / data.Corners, numbers[data.VertexOpposite(side)])
            );
        return aligned.Inherit(data, cells => cells, sides => Groups.Ascending(Sides(sides))) with
        {
            Seam = Sides(data.Seam),
        };
    }

    private static List<int> Match(Mesh mesh, Region a, Region b)
    {
        var (data, sides, images) = (mesh.Data, FreeSides(mesh, a), FreeSides(mesh, b));
        ArgumentException Mismatch(FormattableString reason) =>
            new(
                $"{a} and {b} cannot be periodic: {FormattableString.Invariant(reason)}. The facets of one must be a translate of the other's; in Gmsh, use Periodic Curve or Periodic Surface."
            );

        if (sides.Length != images.Length)
        {
            throw Mismatch($"one has {sides.Length} facets and the other {images.Length}");
        }

        if (sides.Intersect(images).Any())
        {
            throw Mismatch($"they have facets in common");
        }

        Point Centre(int[] part) =>
            part.Aggregate(Bounds.Empty, (bounds, side) => bounds.With(data.SideCentroid(side))).Centre;
        var (shift, unpaired, seam) = (Centre(images) - Centre(sides), images.ToHashSet(), new List<int>());
        foreach (var side in sides)
        {
            var target = data.SideCentroid(side) + shift;
            var cell = mesh.Nearest(target, new double[data.Dimension]);
            var image = Enumerable
                .Range(cell * data.Corners, data.Corners)
                .FirstOrDefault(other => unpaired.Contains(other) && IsTranslate(data, side, other, shift), -1);
            if (!unpaired.Remove(image))
            {
                throw Mismatch($"the facet at {data.SideCentroid(side)} has no counterpart at {target}");
            }

            seam.AddRange(side, image);
        }

        return seam;
    }

    private static int[] FreeSides(Mesh mesh, Region region)
    {
        var sides = mesh.SidesIn(region);
        return sides.Length > 0 && Array.TrueForAll(sides, side => mesh.Topology.Twin(side) < 0)
            ? sides
            : throw new ArgumentException(
                $"{region} has facets that are inside the mesh or periodic already. Only parts of the boundary can be joined, each once."
            );
    }

    private static bool IsTranslate(MeshData data, int side, int image, Point shift)
    {
        var reach =
            Tolerance * data.Straight(image / data.Corners).Thickness + 4 * PointArithmetic.Epsilon * shift.Magnitude;
        return data.SideNormal(side).Dot(data.SideNormal(image)) < 0
            && data.SideVertices(side)
                .Select(vertex => data.Vertex(vertex) + shift)
                .All(target => (data.Vertex(VertexNearest(data, image, target)) - target).Length <= reach);
    }

    private static (int[] Classes, int Count) VertexClasses(MeshData data)
    {
        var sets = new DisjointSets(data.VertexCount);
        for (var pair = 0; pair < data.Seam.Length; pair += 2)
        {
            var (side, image) = (data.Seam[pair], data.Seam[pair + 1]);
            var shift = data.SideCentroid(image) - data.SideCentroid(side);
            foreach (var vertex in data.SideVertices(side))
            {
                sets.Join(vertex, VertexNearest(data, image, data.Vertex(vertex) + shift));
            }
        }

        return sets.Number();
    }

    private static int VertexNearest(MeshData data, int side, Point target) =>
        data.SideVertices(side).MinBy(vertex => (data.Vertex(vertex) - target).Length);
}
