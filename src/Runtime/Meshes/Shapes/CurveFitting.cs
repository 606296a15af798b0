namespace FormCompiler.Meshes;

/// <summary>Checks that a facet region approximates a shape, and ties the two together.</summary>
internal static class CurveFitting
{
    /// <summary>
    /// How far off the shape a vertex may be, as a share of the region's size. It allows for files with six digits.
    /// </summary>
    private const double Tolerance = 1e-5;

    /// <summary>The error of a projected position, as a share of its largest coordinate.</summary>
    private const double RoundOff = 8 * PointArithmetic.Epsilon;

    /// <summary>
    /// How many times its distance from the shape a vertex may move in order to keep flat facets flat.
    /// </summary>
    private const double MostDetour = 10;

    /// <summary>The greatest height of an arc as a share of its chord. A half circle has 0.5.</summary>
    private const double MostArcHeight = 0.48;

    /// <summary>
    /// The least cosine between a facet's normal and the way from its centroid to the shape. From the lid of a cylinder
    /// that way lies in the lid, and the cosine is 0.
    /// </summary>
    private const double LeastCosine = 0.05;

    /// <summary>The mesh's data with the region as a new curve, and with its vertices exactly on the shape.</summary>
    public static MeshData Attach(Mesh mesh, Region region, Shape shape)
    {
        ArgumentNullException.ThrowIfNull(shape);
        CheckDimension(mesh.Dimension, shape.Kind);
        var data = mesh.Data;
        var sides = mesh.SidesIn(region);
        var vertices = Groups.Ascending([.. sides.SelectMany(data.SideVertices)]);
        var bounds = Bounds.Around(vertices.Select(data.Vertex));
        var roundOff = RoundOff * bounds.Magnitude;
        var allowedGap = Tolerance * bounds.Size.Length + roundOff;
        foreach (var vertex in vertices)
        {
            CheckVertex(data.Vertex(vertex), shape, allowedGap, region);
        }

        foreach (var side in sides)
        {
            CheckFacet(data, side, shape, allowedGap, region);
        }

        var curved = WithCurve(data, new Curve(shape, sides));
        var verticesOffShape = vertices.Where(vertex => shape.GapFrom(data.Vertex(vertex)).Length > roundOff);
        return WithVerticesOn(shape, verticesOffShape, curved, mesh.Topology.Unjoined);
    }

    /// <summary>Whether the way from a to b through a point is clearly less than a half circle.</summary>
    public static bool IsShallowArc(Point a, Point b, Point through) =>
        (through - 0.5 * (a + b)).Length < MostArcHeight * (b - a).Length;

    /// <summary>The new curve takes its sides away from those that had them.</summary>
    private static MeshData WithCurve(MeshData data, Curve added)
    {
        var others = data.Curves.Select(curve => curve with { Sides = [.. curve.Sides.Except(added.Sides)] });
        return data with { Curves = [.. others.Append(added).Where(curve => curve.Sides.Length > 0)] };
    }

    private static MeshData WithVerticesOn(Shape shape, IEnumerable<int> vertices, MeshData data, Topology unjoined)
    {
        var outlines = new Outlines(data, unjoined);
        var moved = data with { Coordinates = [.. data.Coordinates] };
        foreach (var vertex in vertices)
        {
            // Flat facets that meet the shape stay flat, unless they leave the vertex no way to reach it.
            var position = data.Vertex(vertex);
            var onOutlines = outlines.PlaceVertex(vertex);
            var isNear = (onOutlines - position).Length <= MostDetour * shape.GapFrom(position).Length;
            moved.SetVertex(vertex, shape.Project(isNear ? onOutlines : position));
        }

        return moved;
    }

    private static void CheckDimension(int dimension, ShapeKind kind)
    {
        var complaint = (dimension, kind) switch
        {
            (1, _) => "The boundary of a mesh of intervals is points, and cannot be curved.",
            (_, ShapeKind.Projection) or (2, ShapeKind.Circle or ShapeKind.Ellipse) => null,
            (2, _) => $"Shape.{kind} needs a mesh of tetrahedra. For triangles, use Shape.Circle or Shape.Ellipse.",
            (3, ShapeKind.Circle or ShapeKind.Ellipse) => $"Shape.{kind} needs a mesh of triangles. "
                + "For tetrahedra, use Shape.Sphere, Shape.Cylinder or another surface.",
            _ => null,
        };
        if (complaint is not null)
        {
            throw new ArgumentException(complaint);
        }
    }

    private static void CheckVertex(Point vertex, Shape shape, double allowedGap, Region region)
    {
        // A user's projection may give NaN, which must fail the test.
        var gap = shape.GapFrom(vertex).Length;
        if (!(gap <= allowedGap))
        {
            throw new ArgumentException(
                FormattableString.Invariant(
                    $"The vertex {vertex} of {region} is not on the shape: it is {gap:G3} away."
                ) + " Check the shape, and give it a region of its own before refining the mesh."
            );
        }
    }

    /// <summary>
    /// Refuses a facet that has its vertices on the shape but cuts across it, as a diameter or the lid of a cylinder
    /// does.
    /// </summary>
    private static void CheckFacet(MeshData data, int side, Shape shape, double allowedGap, Region region)
    {
        var centroid = data.SideCentroid(side);
        var gap = shape.GapFrom(centroid);
        var facesShape = gap.Length <= allowedGap || Math.Abs(gap.Unit.Dot(data.SideNormal(side))) > LeastCosine;
        if (!facesShape || !EdgesAreShallowArcs(data, side, shape))
        {
            throw new ArgumentException(
                $"The facet of {region} at {centroid} has its vertices on the shape but cuts across it. "
                    + "Leave flat parts out of the region, or use a finer mesh."
            );
        }
    }

    private static bool EdgesAreShallowArcs(MeshData data, int side, Shape shape)
    {
        var corners = Array.ConvertAll(data.SideVertices(side), data.Vertex);
        for (var k = 0; k < corners.Length; k++)
        {
            var a = corners[k];
            var b = corners[(k + 1) % corners.Length];
            if (!IsShallowArc(a, b, shape.Project(0.5 * (a + b))))
            {
                return false;
            }
        }

        return true;
    }
}
