using static FormCompiler.Notation;

namespace FormCompiler.Reliability;

/// <summary>
/// Goals with a jump or a kink in u = sin πx sin πy: the area above a level, and the volume above it.
/// </summary>
internal abstract class HotSpot(Random random)
{
    public double Level { get; } = random.Between(0.1, 0.9);

    private bool AsksForArea { get; } = random.Chance(0.6);

    private Mesh FirstMesh { get; } = FirstMeshes.UnitBox(random, dimension: 2);

    public static Case Draw(Random random) =>
        random.Chance(0.5) ? new HotSpot1(random).ToCase() : new HotSpot2(random).ToCase();

    [Goal]
    protected Form Area(Scalar u) => Conditional(u > Level, 1, 0) * dx;

    [Goal]
    protected Form Excess(Scalar u) => Max(u - Level, 0) * dx;

    protected static Form Balance(Scalar u, Scalar v) =>
        (Dot(Grad(u), Grad(v)) - 2 * Math.PI * Math.PI * Sin(Math.PI * x) * Sin(Math.PI * y) * v) * dx;

    protected Case ToCase(ScalarUnknown u, Goal area, Goal excess)
    {
        double AlongY(double at)
        {
            var height = Math.Max(double.SinPi(at), Level);
            var width = 2 * double.AcosPi(Level / height);
            return AsksForArea ? width : 2 / Math.PI * Math.Sqrt(height * height - Level * Level) - Level * width;
        }

        u.Fix(Region.Boundary, 0);
        var edge = double.AsinPi(Level);
        return new Case(
            (IProblem)this,
            FirstMesh,
            AsksForArea ? area : excess,
            Profile.Integral(AlongY, edge, 1 - edge)
        );
    }
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class HotSpot1(Random random) : HotSpot(random)
{
    public Case ToCase() => ToCase(U, Goals.Area, Goals.Excess);

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Balance(u, v);
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class HotSpot2(Random random) : HotSpot(random)
{
    public Case ToCase() => ToCase(U, Goals.Area, Goals.Excess);

    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => Balance(u, v);
}

/// <summary>
/// A source of 1 is turned down where u passes a level. The solution is a quadratic in x on either side.
/// </summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Thermostat
{
    public required double Level { get; init; }

    public required double LowSource { get; init; }

    public static Case Draw(Random random)
    {
        var low = random.Between(0.05, 0.8);
        var edge = random.Between(0.1, 0.4);
        var core = 0.5 - edge;
        var level = low * core * edge + edge * edge / 2;
        var problem = new Thermostat { Level = level, LowSource = low };
        problem.U.Fix(["left", "right"], 0);
        var outside = (low * core + edge) * edge * edge / 2 - Math.Pow(edge, 3) / 6;
        var inside = level * core + low * Math.Pow(core, 3) / 3;
        return new Case(
            problem,
            Mesh.UnitSquare(random.Next(2, 9), random.Next(1, 6)),
            problem.Goals.Total,
            2 * (outside + inside)
        );
    }

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) =>
        (Dot(Grad(u), Grad(v)) - Conditional(u > Level, LowSource, 1) * v) * dx;

    [Goal]
    private Form Total(Scalar u) => u * dx;
}
