namespace FormCompiler.Meshes;

/// <summary>Checks that a facet region approximates a shape, and ties the two together.</summary>
internal static class CurveFitting
{
    /// <summary>How far off the shape a vertex may be, as a share of the region's size. It allows for files with six digits.</summary>
    private const double Tolerance = 1e-5;

    public static MeshData Attach(Mesh mesh, Region region, Shape shape)
    {
        ArgumentNullException.ThrowIfNull(shape);
        CheckDimension(mesh.Dimension, shape.Kind);
        var (data, sides) = (mesh.Data, mesh.SidesIn(region));
        var vertices = Groups.Ascending([.. sides.SelectMany(data.SideVertices)]);
        var bounds = vertices.Aggregate(Bounds.Empty, (box, vertex) => box.With(data.Vertex(vertex)));
        var roundOff = 8 * PointArithmetic.Epsilon * bounds.Magnitude;
        var reach = Tolerance * bounds.Size.Length + roundOff;
        double Gap(int vertex) => (shape.Project(data.Vertex(vertex)) - data.Vertex(vertex)).Length;

        foreach (var vertex in vertices.Where(vertex => !(Gap(vertex) <= reach)))
        {
            throw new ArgumentException(
                FormattableString.Invariant(
                    $"The vertex {data.Vertex(vertex)} of {region} is not on the shape: it is {Gap(vertex):G3} away. Check the shape, and give it a region of its own before refining the mesh."
                )
            );
        }

        Array.ForEach(sides, side => CheckFacet(data, side, shape, reach, region));
        var others = data.Curves.Select(curve => curve with { Sides = [.. curve.Sides.Except(sides)] });
        data = data with { Curves = [.. others.Append(new(shape, sides)).Where(curve => curve.Sides.Length > 0)] };

        var (outlines, coordinates) = (new Outlines(data, mesh.Topology.Unjoined), data.Coordinates.ToArray());
        foreach (var vertex in vertices.Where(vertex => Gap(vertex) > roundOff))
        {
            // Flat facets that meet the shape stay flat, unless they leave the vertex no way to reach it.
            var target = outlines.Place(data.Vertex(vertex), vertex, vertex);
            shape
                .Project((target - data.Vertex(vertex)).Length <= 10 * Gap(vertex) ? target : data.Vertex(vertex))
                .CopyTo(coordinates.AsSpan(vertex * data.Dimension, data.Dimension));
        }

        return data with
        {
            Coordinates = coordinates,
        };
    }

    /// <summary>Whether the way from a to b through a point is clearly less than a half circle.</summary>
    public static bool IsArc(Point a, Point b, Point through) =>
        (through - 0.5 * (a + b)).Length < 0.48 * (b - a).Length;

    private static void CheckDimension(int dimension, ShapeKind kind)
    {
        var cure = (dimension, kind) switch
        {
            (1, _) => "The boundary of a mesh of intervals is points, and cannot be curved.",
            (2, ShapeKind.Sphere or ShapeKind.Cylinder) =>
                "A sphere or a cylinder needs a mesh of tetrahedra. For triangles, use Shape.Circle.",
            (3, ShapeKind.Circle) =>
                "A circle needs a mesh of triangles. For tetrahedra, use Shape.Sphere or Shape.Cylinder.",
            _ => null,
        };
        if (cure is not null)
        {
            throw new ArgumentException(cure);
        }
    }

    /// <summary>Refuses a facet that has its vertices on the shape but cuts across it, as a diameter or the lid of a cylinder does.</summary>
    private static void CheckFacet(MeshData data, int side, Shape shape, double reach, Region region)
    {
        var centroid = data.SideCentroid(side);
        var gap = shape.Project(centroid) - centroid;
        var corners = Array.ConvertAll(data.SideVertices(side), data.Vertex);
        var followsShape = gap.Length <= reach || Math.Abs(gap.Unit.Dot(data.SideNormal(side))) > 0.05;
        if (
            !followsShape
            || !corners
                .Zip([.. corners[1..], corners[0]])
                .All(edge => IsArc(edge.First, edge.Second, shape.Project(0.5 * (edge.First + edge.Second))))
        )
        {
            throw new ArgumentException(
                $"The facet of {region} at {centroid} has its vertices on the shape but cuts across it. Leave flat parts out of the region, or use a finer mesh."
            );
        }
    }
}
