namespace FormCompiler.Meshes;

/// <summary>
/// An ellipse or a circle, run through anticlockwise. The parameter counts half turns, so that the ends of the axes
/// come out exactly.
/// </summary>
internal sealed class EllipseCurve(Point centre, double a, double b, double angle = 0) : PlaneCurve
{
    public const double Period = 2;

    private readonly Point[] _axes = [new(Math.Cos(angle), Math.Sin(angle)), new(-Math.Sin(angle), Math.Cos(angle))];
    private readonly double[] _sizes = [a, b];

    public override double[] Numbers => [centre.X, centre.Y, a, b, angle];

    public override Point At(double t) => centre + Radius(t);

    public override Point Velocity(double t)
    {
        var (sine, cosine) = double.SinCosPi(t);
        return Math.PI * (b * cosine * _axes[1] - a * sine * _axes[0]);
    }

    public override Point Acceleration(double t) => -Math.PI * Math.PI * Radius(t);

    public override Point Project(Point point) =>
        a == b
            ? Projections.Radially(point, centre, axis: default, a)
            : Projections.OntoEllipsoid(point, centre, _axes, _sizes);

    private Point Radius(double t)
    {
        var (sine, cosine) = double.SinCosPi(t);
        return a * cosine * _axes[0] + b * sine * _axes[1];
    }
}
