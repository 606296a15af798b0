using static FormCompiler.Notation;

namespace FormCompiler.Reliability;

/// <summary>Bratu's equation across a square, just below the load at which it loses its solution.</summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class NearFold
{
    public required double Load { get; init; }

    // u = −2 log(cosh((x − ½) θ / 2) / cosh(θ / 4)), and the fold is at θ = 4.80.
    public static Case Draw(Random random)
    {
        var theta = random.Between(4, 4.75);
        var problem = new NearFold { Load = Math.Pow(theta / Math.Cosh(theta / 4), 2) / 2 };
        problem.U.Fix(["left", "right"], 0);
        var total = Profile.Integral(t => -2 * Math.Log(Math.Cosh((t - 0.5) * theta / 2) / Math.Cosh(theta / 4)));
        return new Case(problem, Mesh.UnitSquare(random.Next(3, 9), random.Next(1, 5)), problem.Goals.Total, total);
    }

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => (Dot(Grad(u), Grad(v)) - Load * Exp(u) * v) * dx;

    [Goal]
    private Form Total(Scalar u) => u * dx;
}

/// <summary>−div |∇u|^(p − 2) ∇u = 2 in the unit disc, whose flux is −r. It degenerates at the centre.</summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class PowerLaw
{
    public required double Power { get; init; }

    public static Case Draw(Random random)
    {
        var problem = new PowerLaw { Power = random.Between(2.5, 8) };
        var exponent = problem.Power / (problem.Power - 1);
        problem.U.Fix(Region.Boundary, 0);
        problem.U.StartFrom(point => 1 - FirstMeshes.Radius(point));
        var disc = FirstMeshes
            .Rings(random.Next(5, 12), 0.5)
            .WithCurvedBoundary(Region.Boundary, Shape.Circle((0, 0), 1));
        return random.Chance(0.5)
            ? new Case(problem, disc, problem.Goals.Centre, 1 / exponent)
            : new Case(problem, disc, problem.Goals.Total, Math.PI / (exponent + 2));
    }

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) =>
        (Pow(Dot(Grad(u), Grad(u)), Power / 2 - 1) * Dot(Grad(u), Grad(v)) - 2 * v) * dx;

    [Goal]
    private Form Centre(Scalar u) => u * Dirac(0, 0);

    [Goal]
    private Form Total(Scalar u) => u * dx;
}

/// <summary>A stiff spring acts wherever u is above a level.</summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Obstacle(Random random) : Waves(random, dimension: 2)
{
    public double Stiffness { get; } = random.LogBetween(1e2, 1e6);

    public double Level { get; } = random.Between(0, 0.8);

    public Case ToCase()
    {
        U.Fix(Region.Boundary, Factors(0).At);
        return ToCase(Goals.Weighted, Factors(0).Integral(WeightFactors));
    }

    private Scalar Spring(Scalar u) => Stiffness * Max(u - Level, 0);

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) =>
        (Dot(Grad(u), Grad(v)) + (Spring(u) - Spring(Wave(0)) + Div(Grad(Wave(0)))) * v) * dx;

    [Goal]
    private Form Weighted(Scalar u) => Weight * u * dx;
}

/// <summary>A norm that is nearly the maximum of sin πx sin πy.</summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class HighPower
{
    public required double Power { get; init; }

    public static Case Draw(Random random)
    {
        var power = 2 * random.Next(10, 100);
        var problem = new HighPower { Power = power };
        problem.U.Fix(Region.Boundary, 0);
        var norm = Math.Pow(Profile.Integral(t => Math.Pow(double.SinPi(t), power), 0.5), 2.0 / power);
        var mesh = Mesh.UnitSquare(random.Next(2, 8), random.Next(2, 8));
        return new Case(problem, mesh, problem.Goals.Moment.Map(moment => Math.Pow(moment, 1.0 / power)), norm);
    }

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) =>
        (Dot(Grad(u), Grad(v)) - 2 * Math.PI * Math.PI * Sin(Math.PI * x) * Sin(Math.PI * y) * v) * dx;

    [Goal]
    private Form Moment(Scalar u) => Pow(u * u, Power / 2) * dx;
}
