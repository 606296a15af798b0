using FormCompiler.Meshes;

namespace FormCompiler;

/// <summary>The true form of a curved boundary or interface. See <see cref="Mesh.WithCurvedBoundary"/>.</summary>
public sealed class Shape
{
    private readonly Func<Point, Point> _projection;

    private Shape(ShapeKind kind, double[] parameters, double magnitude, Func<Point, Point> projection)
    {
        Kind = kind;
        Parameters = parameters;
        Magnitude = magnitude;
        _projection = projection;
    }

    internal ShapeKind Kind { get; }

    /// <summary>
    /// Seven numbers: the centre, the direction of the axis (zero but for a cylinder) and the radius. A user's
    /// projection has none.
    /// </summary>
    internal double[] Parameters { get; }

    /// <summary>The size of the numbers that the projection works with, or 0 where it is not known.</summary>
    internal double Magnitude { get; }

    /// <summary>A circle, for a mesh of triangles.</summary>
    public static Shape Circle(Point centre, double radius) =>
        Round(ShapeKind.Circle, centre with { Z = 0 }, direction: default, radius);

    /// <summary>A sphere, for a mesh of tetrahedra.</summary>
    public static Shape Sphere(Point centre, double radius) =>
        Round(ShapeKind.Sphere, centre, direction: default, radius);

    /// <summary>An endless circular cylinder, for a mesh of tetrahedra.</summary>
    /// <param name="axisPoint">Any point on the axis.</param>
    /// <param name="direction">A vector along the axis, of any length.</param>
    /// <param name="radius">The distance from the axis.</param>
    public static Shape Cylinder(Point axisPoint, Point direction, double radius)
    {
        if (!double.IsNormal(direction.Length))
        {
            throw new ArgumentException(
                $"The direction of a cylinder's axis must be finite and not zero, but it is {direction}.",
                nameof(direction)
            );
        }

        return Round(ShapeKind.Cylinder, axisPoint, direction, radius);
    }

    /// <summary>Any smooth curve or surface.</summary>
    /// <param name="projection">
    /// Takes a point near the shape to a nearby point on it, and leaves a point on the shape where it is.
    /// </param>
    public static Shape FromProjection(Func<Point, Point> projection)
    {
        ArgumentNullException.ThrowIfNull(projection);
        return new Shape(ShapeKind.Projection, parameters: [], magnitude: 0, projection);
    }

    /// <summary>
    /// The shape that has this <see cref="Kind"/> and these <see cref="Parameters"/>. A user's projection cannot be
    /// rebuilt.
    /// </summary>
    internal static Shape FromParameters(ShapeKind kind, double[] parameters)
    {
        var centre = Point.From(parameters.AsSpan(0, 3));
        var direction = Point.From(parameters.AsSpan(3, 3));
        return Round(kind, centre, direction, radius: parameters[6]);
    }

    internal Point Project(Point point) => _projection(point);

    /// <summary>The vector from a point to its projection.</summary>
    internal Point GapFrom(Point point) => Project(point) - point;

    internal bool IsSameAs(Shape other)
    {
        if (Kind != other.Kind)
        {
            return false;
        }

        return Kind == ShapeKind.Projection
            ? _projection == other._projection
            : Parameters.SequenceEqual(other.Parameters);
    }

    /// <summary>The points at one distance from a centre or, for a cylinder, from an axis through it.</summary>
    private static Shape Round(ShapeKind kind, Point centre, Point direction, double radius)
    {
        var magnitude = centre.Magnitude + radius;
        if (!(radius > 0 && double.IsFinite(magnitude)))
        {
            throw new ArgumentException(
                FormattableString.Invariant(
                    $"A shape needs a finite centre and a positive radius, but it has {centre} and {radius}."
                )
            );
        }

        var axis = kind == ShapeKind.Cylinder ? direction.Unit : default;
        Point ProjectRadially(Point point)
        {
            var outward = (point - centre).Across(axis);
            return point + (radius / outward.Length - 1) * outward;
        }

        double[] parameters = [centre.X, centre.Y, centre.Z, direction.X, direction.Y, direction.Z, radius];
        return new Shape(kind, parameters, magnitude, ProjectRadially);
    }
}
