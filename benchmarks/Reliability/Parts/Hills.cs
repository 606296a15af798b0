using static FormCompiler.Notation;

namespace FormCompiler.Reliability;

/// <summary>Poisson's equation for a broad hill and a narrow one. Either may be the higher, and by little.</summary>
internal abstract class Hills(Random random)
{
    public Point Broad { get; } = random.InsideUnitBox();

    public Point Narrow { get; } = random.InsideUnitBox();

    public double BroadWidth { get; } = random.Between(0.2, 0.6);

    public double NarrowWidth { get; } = random.LogBetween(0.015, 0.15);

    public double NarrowHeight { get; protected set; }

    private Scalar Exact => Hill(Broad, BroadWidth) + NarrowHeight * Hill(Narrow, NarrowWidth);

    public static Case DrawPeaks(Random random)
    {
        var (problem, u, _) = Create(random, hills =>
            Math.Max(0.02, random.Between(0.8, 1.25) - HillAt(hills.Narrow, hills.Broad, hills.BroadWidth))
        );
        return new Case(
            (IProblem)problem,
            FirstMeshes.UnitBox(random, dimension: 2),
            u.Max(),
            Parts.Largest(problem.ExactAt)
        );
    }

    // A hill's steepest slope is in proportion to its height over its width.
    public static Case DrawSlope(Random random)
    {
        var (problem, _, slope) = Create(random, hills =>
            random.Between(0.3, 1.5) * hills.NarrowWidth / hills.BroadWidth
        );
        var mesh = FirstMeshes.UnitBox(random, dimension: 2);
        return random.Chance(0.7)
            ? new Case((IProblem)problem, mesh, slope.Max(), Parts.Largest(problem.SlopeAt))
            : new Case(
                (IProblem)problem,
                mesh,
                slope.Max("left"),
                Parts.Largest(point => problem.SlopeAt((0, point.Y)))
            );
    }

    [Output]
    protected Scalar Slope(Scalar u) => Norm(Grad(u));

    protected Form Balance(Scalar u, Scalar v) => (Dot(Grad(u), Grad(v)) + Div(Grad(Exact)) * v) * dx;

    private static (Hills Problem, ScalarUnknown U, ScalarOutput Slope) Create(
        Random random,
        Func<Hills, double> narrowHeight
    )
    {
        var (problem, u, slope) = random.Chance(0.3)
            ? new LinearHills(random).Handles
            : new QuadraticHills(random).Handles;
        problem.NarrowHeight = narrowHeight(problem);
        u.Fix(Region.Boundary, problem.ExactAt);
        return (problem, u, slope);
    }

    private static Scalar Hill(Point centre, double width) =>
        Exp(-(Pow(x - centre.X, 2) + Pow(y - centre.Y, 2)) / (width * width));

    private static double HillAt(Point point, Point centre, double width) =>
        Math.Exp(-(Math.Pow(point.X - centre.X, 2) + Math.Pow(point.Y - centre.Y, 2)) / (width * width));

    private double ExactAt(Point point) =>
        HillAt(point, Broad, BroadWidth) + NarrowHeight * HillAt(point, Narrow, NarrowWidth);

    private double SlopeAt(Point point)
    {
        var broad = 2 * HillAt(point, Broad, BroadWidth) / (BroadWidth * BroadWidth);
        var narrow = 2 * NarrowHeight * HillAt(point, Narrow, NarrowWidth) / (NarrowWidth * NarrowWidth);
        double Along(int axis) => broad * (point[axis] - Broad[axis]) + narrow * (point[axis] - Narrow[axis]);

        return double.Hypot(Along(0), Along(1));
    }
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class LinearHills(Random random) : Hills(random)
{
    public (Hills, ScalarUnknown, ScalarOutput) Handles => (this, U, Outputs.Slope);

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Balance(u, v);
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class QuadraticHills(Random random) : Hills(random)
{
    public (Hills, ScalarUnknown, ScalarOutput) Handles => (this, U, Outputs.Slope);

    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => Balance(u, v);
}
