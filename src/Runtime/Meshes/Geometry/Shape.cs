using FormCompiler.Meshes;

namespace FormCompiler;

/// <summary>The true form of a curved boundary or interface. See <see cref="Mesh.WithCurvedBoundary"/>.</summary>
public sealed class Shape
{
    private readonly Func<Point, Point> _projection;

    private Shape(ShapeKind kind, double[] parameters, Func<Point, Point> projection) =>
        (Kind, Parameters, _projection) = (kind, parameters, projection);

    internal ShapeKind Kind { get; }

    /// <summary>The centre, the direction of the axis (zero but for a cylinder) and the radius. Empty for a user's projection.</summary>
    internal double[] Parameters { get; }

    /// <summary>The size of the numbers that a projection works with, where it is known.</summary>
    internal double Magnitude =>
        Parameters is [var x, var y, var z, .., var radius] ? new Point(x, y, z).Magnitude + radius : 0;

    /// <summary>A circle, for a mesh of triangles.</summary>
    public static Shape Circle(Point centre, double radius) =>
        Round(ShapeKind.Circle, centre with { Z = 0 }, default, radius);

    /// <summary>A sphere, for a mesh of tetrahedra.</summary>
    public static Shape Sphere(Point centre, double radius) => Round(ShapeKind.Sphere, centre, default, radius);

    /// <summary>An endless circular cylinder, for a mesh of tetrahedra.</summary>
    /// <param name="axisPoint">Any point on the axis.</param>
    /// <param name="direction">A vector along the axis, of any length.</param>
    /// <param name="radius">The distance from the axis.</param>
    public static Shape Cylinder(Point axisPoint, Point direction, double radius) =>
        double.IsNormal(direction.Length)
            ? Round(ShapeKind.Cylinder, axisPoint, direction, radius)
            : throw new ArgumentException(
                $"The direction of a cylinder's axis must be finite and not zero, but it is {direction}.",
                nameof(direction)
            );

    /// <summary>Any smooth curve or surface.</summary>
    /// <param name="projection">Takes a point near the shape to a nearby point on it, and leaves a point on the shape where it is.</param>
    public static Shape FromProjection(Func<Point, Point> projection) =>
        new(ShapeKind.Projection, [], projection ?? throw new ArgumentNullException(nameof(projection)));

    /// <summary>The shape that has this <see cref="Kind"/> and these <see cref="Parameters"/>. A user's projection cannot be rebuilt.</summary>
    internal static Shape FromParameters(ShapeKind kind, double[] parameters) =>
        Round(kind, Point.From(parameters.AsSpan(0, 3)), Point.From(parameters.AsSpan(3, 3)), parameters[6]);

    internal Point Project(Point point) => _projection(point);

    internal bool IsSameAs(Shape other) =>
        Kind == other.Kind
        && (
            Kind == ShapeKind.Projection ? _projection == other._projection : Parameters.SequenceEqual(other.Parameters)
        );

    private static Shape Round(ShapeKind kind, Point centre, Point direction, double radius)
    {
        if (!(radius > 0 && double.IsFinite(radius + centre.Magnitude)))
        {
            throw new ArgumentException(
                FormattableString.Invariant(
                    $"A shape needs a finite centre and a positive radius, but it has {centre} and {radius}."
                )
            );
        }

        var axis = kind == ShapeKind.Cylinder ? direction.Unit : default;
        return new(kind, [centre.X, centre.Y, centre.Z, direction.X, direction.Y, direction.Z, radius], point =>
        {
            var outward = (point - centre).Across(axis);
            return point + (radius / outward.Length - 1) * outward;
        });
    }
}
