namespace FormCompiler.Reliability;

/// <summary>Meshes to start from: regular or not, and often far too coarse.</summary>
internal static class FirstMeshes
{
    /// <summary>A coordinate or an angle this close to a line is on it. All the domains are of unit size.</summary>
    public const double PositionTolerance = 1e-9;

    /// <summary>The unit interval, square or cube, with its side x = 0 named "left".</summary>
    public static Mesh UnitBox(Random random, int dimension)
    {
        int Divisions() => dimension == 3 ? random.OneOf(1, 2, 2, 3) : random.OneOf(1, 2, 3, 4, 4, 5, 8);

        var mesh = dimension switch
        {
            1 => Mesh.UnitInterval(Divisions()),
            2 => Mesh.UnitSquare(Divisions(), Divisions()),
            _ => Mesh.UnitCube(Divisions(), Divisions(), Divisions()),
        };
        if (random.Chance(0.5))
        {
            return mesh;
        }

        return Irregular(random, mesh).WithFacetRegion("left", point => point.X < PositionTolerance);
    }

    /// <summary>Triangles around the origin, of unit radius, that span an angle. At 2π they close up.</summary>
    public static Mesh Fan(double angle, int count)
    {
        var rimCount = angle == Math.Tau ? count : count + 1;
        List<Point> vertices = [new Point(0, 0)];
        for (var i = 0; i < rimCount; i++)
        {
            vertices.Add(new Point(Math.Cos(i * angle / count), Math.Sin(i * angle / count)));
        }

        var cells = new List<int[]>();
        for (var i = 0; i < count; i++)
        {
            cells.Add([0, 1 + i, 1 + (i + 1) % rimCount]);
        }

        return Mesh.FromArrays([.. vertices], [.. cells]);
    }

    /// <summary>The same cells on moved vertices, with no regions.</summary>
    public static Mesh Moved(Mesh mesh, Func<Point, Point> move) =>
        Mesh.FromArrays(
            [.. Enumerable.Range(0, mesh.VertexCount).Select(vertex => move(mesh.Vertex(vertex)))],
            [.. Enumerable.Range(0, mesh.CellCount).Select(cell => mesh.CellVertices(cell).ToArray())]
        );

    /// <summary>A polygon in the unit circle, around another of the given radius.</summary>
    public static Mesh Rings(int count, double radius)
    {
        // The inner ring's vertices, then the outer ring's, which are turned by half a sector, and then the centre.
        var centre = 2 * count;
        var vertices = new Point[centre + 1];
        var cells = new List<int[]>();
        for (var i = 0; i < count; i++)
        {
            vertices[i] = OnCircle(radius, halfTurns: 2.0 * i / count);
            vertices[count + i] = OnCircle(1, halfTurns: (2.0 * i + 1) / count);

            var next = (i + 1) % count;
            cells.Add([centre, i, next]);
            cells.Add([i, next, count + i]);
            cells.Add([next, count + i, count + next]);
        }

        return Mesh.FromArrays(vertices, [.. cells]);
    }

    /// <summary>Eight tetrahedra in the unit sphere, one in each octant.</summary>
    public static Mesh Octahedron() =>
        Mesh.FromArrays(
            [(1, 0, 0), (-1, 0, 0), (0, 1, 0), (0, -1, 0), (0, 0, 1), (0, 0, -1), (0, 0, 0)],
            [
                [0, 2, 4, 6],
                [1, 2, 4, 6],
                [0, 3, 4, 6],
                [1, 3, 4, 6],
                [0, 2, 5, 6],
                [1, 2, 5, 6],
                [0, 3, 5, 6],
                [1, 3, 5, 6],
            ]
        );

    public static double Radius(Point point) => Math.Sqrt(point.X * point.X + point.Y * point.Y + point.Z * point.Z);

    private static Point OnCircle(double radius, double halfTurns) =>
        new(radius * double.CosPi(halfTurns), radius * double.SinPi(halfTurns));

    /// <summary>Refines a corner, except in 3D, and then shakes each vertex within the sides that it lies on.</summary>
    private static Mesh Irregular(Random random, Mesh mesh)
    {
        var cornerSize = random.InsideUnitBox().X;
        var refined = mesh.Dimension == 3 ? mesh : mesh.Refine(point => point.X + point.Y < cornerSize);
        var reach = mesh.Dimension == 3 ? 0.05 : 0.012;

        double Shaken(double t) =>
            t is < PositionTolerance or > 1 - PositionTolerance ? t : t + random.Between(-reach, reach);

        return Moved(refined, point => new Point(Shaken(point.X), Shaken(point.Y), Shaken(point.Z)));
    }
}
