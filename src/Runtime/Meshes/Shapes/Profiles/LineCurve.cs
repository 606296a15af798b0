namespace FormCompiler.Meshes;

/// <summary>The line that is at its start for the parameter 0, and at its end for 1.</summary>
internal sealed class LineCurve(Point start, Point end) : PlaneCurve
{
    private readonly Point _way = end - start;

    public override double[] Numbers => [start.X, start.Y, end.X, end.Y];

    public override Point At(double t) => start + t * _way;

    public override Point Velocity(double t) => _way;

    public override Point Acceleration(double t) => default;

    public override Point Project(Point point) => point - (point - start).Across(_way.Unit);
}
