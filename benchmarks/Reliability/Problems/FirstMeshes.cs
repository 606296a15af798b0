namespace FormCompiler.Reliability;

/// <summary>Meshes to start from: regular or not, and often far too coarse.</summary>
internal static class FirstMeshes
{
    /// <summary>The unit interval, square or cube, with its side x = 0 named "left".</summary>
    public static Mesh UnitBox(Random random, int dimension)
    {
        int Count() => dimension == 3 ? random.OneOf(1, 2, 2, 3) : random.OneOf(1, 2, 3, 4, 4, 5, 8);
        var mesh = dimension switch
        {
            1 => Mesh.UnitInterval(Count()),
            2 => Mesh.UnitSquare(Count(), Count()),
            _ => Mesh.UnitCube(Count(), Count(), Count()),
        };
        return random.Chance(0.5) ? mesh : Irregular(random, mesh).WithFacetRegion("left", point => point.X < 1e-9);
    }

    /// <summary>Triangles around the origin, out to unit distance, that span an angle. At 2π they close to a polygon.</summary>
    public static Mesh Fan(double angle, int count)
    {
        var rim = angle == Math.Tau ? count : count + 1;
        return Mesh.FromArrays(
            [
                new Point(0, 0),
                .. Enumerable
                    .Range(0, rim)
                    .Select(i => new Point(Math.Cos(i * angle / count), Math.Sin(i * angle / count))),
            ],
            [.. Enumerable.Range(0, count).Select(i => new[] { 0, 1 + i, 1 + (i + 1) % rim })]
        );
    }

    public static Mesh Moved(Mesh mesh, Func<Point, Point> move) =>
        Mesh.FromArrays(
            [.. Enumerable.Range(0, mesh.VertexCount).Select(vertex => move(mesh.Vertex(vertex)))],
            [.. Enumerable.Range(0, mesh.CellCount).Select(cell => mesh.CellVertices(cell).ToArray())]
        );

    /// <summary>A polygon in the unit circle, around another of the given radius.</summary>
    public static Mesh Rings(int count, double radius)
    {
        IEnumerable<Point> Ring(double size, double turn) =>
            Enumerable
                .Range(0, count)
                .Select(i => new Point(
                    size * double.CosPi((2 * i + turn) / count),
                    size * double.SinPi((2 * i + turn) / count)
                ));
        int[][] Sector(int i, int next) =>
            [
                [2 * count, i, next],
                [i, next, count + i],
                [next, count + i, count + next],
            ];
        return Mesh.FromArrays(
            [.. Ring(radius, 0), .. Ring(1, 1), new Point(0, 0)],
            [.. Enumerable.Range(0, count).SelectMany(i => Sector(i, (i + 1) % count))]
        );
    }

    /// <summary>Eight tetrahedra in the unit sphere.</summary>
    public static Mesh Octahedron() =>
        Mesh.FromArrays(
            [(1, 0, 0), (-1, 0, 0), (0, 1, 0), (0, -1, 0), (0, 0, 1), (0, 0, -1), (0, 0, 0)],
            [.. Enumerable.Range(0, 8).Select(octant => new[] { octant % 2, 2 + octant / 2 % 2, 4 + octant / 4, 6 })]
        );

    public static double Radius(Point point) => Math.Sqrt(point.X * point.X + point.Y * point.Y + point.Z * point.Z);

    // Some cells are refined, and then each vertex is shaken, within the sides that it lies on.
    private static Mesh Irregular(Random random, Mesh mesh)
    {
        var (centre, reach) = (random.InsideUnitBox(), mesh.Dimension == 3 ? 0.05 : 0.012);
        double Shaken(double t) => t is < 1e-9 or > 1 - 1e-9 ? t : t + random.Between(-reach, reach);
        return Moved(
            mesh.Dimension == 3 ? mesh : mesh.Refine(point => point.X + point.Y < centre.X),
            point => new Point(Shaken(point.X), Shaken(point.Y), Shaken(point.Z))
        );
    }
}
