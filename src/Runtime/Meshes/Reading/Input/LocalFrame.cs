namespace FormCompiler.Meshes.Reading;

/// <summary>Axes at right angles, in which a deck gives some of its nodes. Angles are in degrees.</summary>
internal sealed record LocalFrame(Point Origin, Point X, Point Y, Point Z)
{
    public static LocalFrame Global { get; } = new(default, new(1), new(0, 1), new(0, 0, 1));

    /// <summary>The frame with a given z-axis, whose x-axis points toward a direction.</summary>
    public static LocalFrame AroundZ(Point origin, Point alongZ, Point towardX)
    {
        var z = alongZ.Unit;
        var x = towardX.Across(z).Unit;
        return new LocalFrame(origin, x, z.Cross(x), z);
    }

    /// <summary>The point at a distance from the z-axis, an angle around it, and a height.</summary>
    public static Point FromCylindrical(double radius, double angle, double height)
    {
        var (sine, cosine) = double.SinCosPi(angle / 180);
        return new Point(radius * cosine, radius * sine, height);
    }

    /// <summary>
    /// The point at a distance from the origin, an angle around the z-axis, and one above the xy-plane.
    /// </summary>
    public static Point FromSpherical(double radius, double longitude, double latitude)
    {
        var (sine, cosine) = double.SinCosPi(latitude / 180);
        return FromCylindrical(radius * cosine, longitude, radius * sine);
    }

    public Point ToGlobal(Point local) => Origin + (local.X * X + local.Y * Y + local.Z * Z);

    /// <summary>The frame turned about the line from one point to another, by the right-hand rule.</summary>
    public LocalFrame Turned(Point from, Point to, double angle)
    {
        var axis = (to - from).Unit;
        var (sine, cosine) = double.SinCosPi(angle / 180);
        Point Turn(Point vector) => vector.Dot(axis) * axis + cosine * vector.Across(axis) + sine * axis.Cross(vector);
        return new LocalFrame(from + Turn(Origin - from), Turn(X), Turn(Y), Turn(Z));
    }
}
