using FormCompiler;
using FormCompiler.Elements;
using FormCompiler.Meshes;

namespace Runtime.Tests.Meshes;

/// <summary>Meshes to test with, and properties of a mesh that are computed without its topology.</summary>
internal static class MeshChecks
{
    public static Mesh Unit(int dimension, int n) =>
        dimension switch
        {
            1 => Mesh.UnitInterval(n),
            2 => Mesh.UnitSquare(n, n),
            _ => Mesh.UnitCube(n, n, n),
        };

    /// <summary>
    /// The unit box without regions, with its interior vertices moved and its vertices and cells shuffled.
    /// </summary>
    public static Mesh Irregular(int dimension, int n, int seed)
    {
        var mesh = Unit(dimension, n);
        var random = new Random(seed);
        double Jitter(double x) => x is 0 or 1 ? x : x + 0.3 * (random.NextDouble() - 0.5) / n;
        return Shuffled(Mapped(mesh, p => (Jitter(p.X), Jitter(p.Y), Jitter(p.Z))), seed);
    }

    public static Mesh Mapped(Mesh mesh, Func<Point, Point> map) =>
        Mesh.FromArrays([.. Vertices(mesh).Select(map)], [.. mesh.Cells.Chunk(mesh.Dimension + 1)]);

    public static Mesh Shuffled(Mesh mesh, int seed)
    {
        var order = Enumerable.Range(0, mesh.VertexCount).ToArray();
        var cells = mesh.Cells.Chunk(mesh.Dimension + 1).ToArray();
        var random = new Random(seed);
        random.Shuffle(order);
        random.Shuffle(cells);
        var vertices = Vertices(mesh);
        Array.Sort([.. order], vertices);
        return Mesh.FromArrays(vertices, [.. cells.Select(cell => Array.ConvertAll(cell, vertex => order[vertex]))]);
    }

    public static Point[] Vertices(Mesh mesh) => [.. Enumerable.Range(0, mesh.VertexCount).Select(mesh.Vertex)];

    public static IEnumerable<StraightCell> Geometries(Mesh mesh) =>
        Enumerable.Range(0, mesh.CellCount).Select(mesh.Data.Straight);

    public static double Volume(Mesh mesh) => Geometries(mesh).Sum(cell => cell.Volume);

    public static double WorstShape(Mesh mesh) => Geometries(mesh).Min(cell => cell.Thickness / cell.Diameter);

    /// <summary>The vertices of every entity of every cell, as values that can be compared.</summary>
    public static (int, int, int)[] Entities(Mesh mesh, int dimension) =>
        [
            .. mesh
                .Cells.Chunk(mesh.Dimension + 1)
                .SelectMany(
                    _ => ReferenceCell.Entities(mesh.Dimension, dimension),
                    (cell, local) => (cell[local[0]], cell[local[dimension / 2]], cell[local[^1]])
                ),
        ];

    /// <summary>The measure of the facets that have one cell. A hanging vertex adds to it.</summary>
    public static double Surface(Mesh mesh) =>
        Entities(mesh, mesh.Dimension - 1)
            .Index()
            .GroupBy(side => side.Item)
            .Where(facet => facet.Count() == 1)
            .Sum(facet => mesh.Data.SideMeasure(facet.Single().Index));

    public static IEnumerable<Point> VerticesOf(Mesh mesh, Region region) =>
        mesh.SidesIn(region).SelectMany(mesh.Data.SideVertices).Select(mesh.Vertex);

    public static bool[] RandomMarks(Mesh mesh, Random random, double share) =>
        [.. Enumerable.Range(0, mesh.CellCount).Select(cell => random.NextDouble() < share || cell == 0)];

    public static MeshRegion Named(this IReadOnlyList<MeshRegion> regions, string name) =>
        regions.Single(region => region.Name == name);

    /// <summary>
    /// Passes the checks of a user's own cells: none is flat, and none is turned over onto its neighbour.
    /// </summary>
    public static void AssertUntangled(Mesh mesh) =>
        Assert.That(Mapped(mesh, p => p).CellCount, Is.EqualTo(mesh.CellCount));

    public static void AssertRefused<T>(Action action, params string[] phrases)
        where T : Exception
    {
        var message = Assert.Catch<T>(() => action()).Message;
        Assert.That(phrases.Where(phrase => !message.Contains(phrase, StringComparison.Ordinal)), Is.Empty, message);
    }
}
