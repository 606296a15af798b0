namespace FormCompiler.Meshes;

/// <summary>Goes between space and the half plane that is revolved about the y-axis, from x toward z.</summary>
internal static class Revolution
{
    /// <summary>
    /// Two points are on one circle if their profiles differ by less than this share of a coordinate.
    /// </summary>
    private const double RoundOff = 64 * PointArithmetic.Epsilon;

    /// <summary>The point's distance from the axis, and its height along it.</summary>
    public static Point ProfileOf(Point point) => new(double.Hypot(point.X, point.Z), point.Y);

    /// <summary>The point with a given profile that lies at the same angle as another.</summary>
    public static Point AtAngleOf(Point point, Point profile)
    {
        var radius = ProfileOf(point).X;
        return radius == 0 ? profile : new(point.X / radius * profile.X, profile.Y, point.Z / radius * profile.X);
    }

    /// <summary>
    /// The profile of the circle about the axis that passes through both points, or null if none does.
    /// </summary>
    public static Point? CircleThrough(Point a, Point b)
    {
        var profile = ProfileOf(a);
        return (ProfileOf(b) - profile).Length <= RoundOff * profile.Magnitude ? profile : null;
    }
}
