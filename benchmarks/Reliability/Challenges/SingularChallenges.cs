using static FormCompiler.Notation;

namespace FormCompiler.Reliability;

/// <summary>A unit load at the centre of the unit disc, where u = −log r / 2π, and a probe close to it.</summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class PointLoad
{
    public required (double X, double Y) Probe { get; init; }

    public static Case Draw(Random random)
    {
        var distance = random.LogBetween(1e-3, 0.1);
        var (sin, cos) = Math.SinCos(random.Between(0, 6));
        var problem = new PointLoad { Probe = (distance * cos, distance * sin) };
        problem.U.Fix(Region.Boundary, 0);
        var disc = FirstMeshes
            .Fan(Math.Tau, random.Next(4, 10))
            .WithCurvedBoundary(Region.Boundary, Shape.Circle((0, 0), 1));
        return new Case(problem, disc, problem.Goals.AtProbe, -Math.Log(distance) / Math.Tau);
    }

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Dot(Grad(u), Grad(v)) * dx - v * Dirac(0, 0);

    [Goal]
    private Form AtProbe(Scalar u) => u * Dirac(Probe.X, Probe.Y);
}

/// <summary>A flux of 1 through a conductivity of x^α, so that u = x^(1 − α) / (1 − α).</summary>
[Problem(Cell.Interval, AdaptDegree = true)]
internal sealed partial class VanishingConductivity
{
    public required double Power { get; init; }

    public static Case Draw(Random random)
    {
        var problem = new VanishingConductivity { Power = random.Between(0.3, 0.9) };
        problem.U.Fix("left", 0);
        return new Case(problem, Mesh.UnitInterval(random.Next(1, 9)), problem.Goals.End, 1 / (1 - problem.Power));
    }

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Pow(x, Power) * Dx(u, 0) * Dx(v, 0) * dx - v * ds["right"];

    [Goal]
    private Form End(Scalar u) => u * ds["right"];
}

/// <summary>E = ∇(r^⅔ sin ⅔θ) in an L. It has no curl, and is unbounded at the corner, as its source is.</summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class SingularField
{
    public required VectorField Exact { get; init; }

    public required double Decay { get; init; }

    public static Case Draw(Random random)
    {
        static VectorValue Field(Point point)
        {
            var (sin, cos) = Math.SinCos(RadialModels.Angle(point) / 3);
            var size = 2.0 / 3 / Math.Cbrt(FirstMeshes.Radius(point));
            return (-size * sin, size * cos);
        }

        var problem = new SingularField { Exact = new(Field), Decay = random.OneOf(1, 10, -1) };
        problem.E.Fix(Region.Boundary, problem.Exact);
        var mesh = Mesh.Rectangle((-1, -1), (1, 1), random.OneOf(2, 4, 6), random.OneOf(2, 4, 8))
            .WithoutCells(point => point.X > 0 && point.Y < 0);
        return new Case(
            problem,
            mesh,
            problem.Goals.Energy,
            RadialModels.IntegralOverSquareSector(-2.0 / 3, 1.5 * Math.PI, _ => 4.0 / 9)
        );
    }

    [Residual]
    private Form F([Nedelec(1)] Vector e, Vector v) => (Rot(e) * Rot(v) + Decay * Dot(e - Exact, v)) * dx;

    [Goal]
    private Form Energy(Vector e) => Dot(e, e) * dx;
}
