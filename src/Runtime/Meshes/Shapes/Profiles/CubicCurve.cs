namespace FormCompiler.Meshes;

/// <summary>One span of a spline: the Bézier curve of four control points, for the parameters from 0 to 1.</summary>
internal sealed class CubicCurve(Point[] controls) : PlaneCurve
{
    /// <summary>A projection follows the polynomial beyond each end by this share of the last flat part.</summary>
    private const double Overhang = 0.25;

    private readonly Point _first = controls[1] - controls[0];
    private readonly Point _second = controls[2] - controls[1];
    private readonly Point _third = controls[3] - controls[2];

    public override double[] Numbers => [.. controls.SelectMany(control => new[] { control.X, control.Y })];

    private double[] PartsForProjection => field ??= Extended(FlatParts(0, 1));

    public override Point At(double t) =>
        controls[0] + t * ((3 - t * (3 - t)) * _first + t * ((3 - 2 * t) * _second + t * _third));

    public override Point Velocity(double t) =>
        3 * ((1 - t) * (1 - t) * _first + 2 * t * (1 - t) * _second + t * t * _third);

    public override Point Acceleration(double t) => 6 * ((1 - t) * (_second - _first) + t * (_third - _second));

    public override Point Project(Point point) => At(Nearest(point, PartsForProjection));

    private static double[] Extended(double[] breaks) =>
        [-Overhang * breaks[1], .. breaks[1..^1], 1 + Overhang * (1 - breaks[^2])];
}
