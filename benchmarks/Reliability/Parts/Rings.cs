using static FormCompiler.Notation;

// Problems in circles: a flow along a slip wall, a floating conductor, and a current that heats its surroundings.
namespace FormCompiler.Reliability;

/// <summary>
/// Stokes flow that turns at the rate cos(k (1 − r)), which leaves no shear on the slip wall at r = 1.
/// </summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Swirl(Random random)
{
    public double Wavenumber { get; } = random.Between(1, 8);

    private Vector Exact => Cos(Wavenumber * (1 - Norm(Position))) * Vec(-y, x);

    public static Case Draw(Random random)
    {
        var bore = random.Between(0.25, 0.6);
        var problem = new Swirl(random);
        var mesh = Tube.Annulus(random, bore);
        var rateAtBore = Math.Cos(problem.Wavenumber * (1 - bore));
        problem.U.Fix("inner", point => (-rateAtBore * point.Y, rateAtBore * point.X));
        problem.U.FixNormal("outer", 0);
        var angle = random.Between(0, Math.Tau);
        return random.Next(3) switch
        {
            0 => new Case(problem, mesh, problem.Outputs.Rate.Mean("outer"), 1),
            1 => new Case(problem, mesh, problem.Outputs.Rate.At(Math.Cos(angle), Math.Sin(angle)), 1),
            _ => new Case(problem, mesh, problem.Outputs.Moment.Integral(), Math.PI * (1 - Math.Pow(bore, 4)) / 4),
        };
    }

    // The pressure is x, whose mean is zero.
    [Residual]
    private Form F([Lagrange(2)] Vector u, [Lagrange(1)] Scalar p, Vector v, Scalar q) =>
        (2 * Inner(Sym(Grad(u)), Grad(v)) - p * Div(v) - q * Div(u)) * dx
        == (v[0] - Dot(Div(2 * Sym(Grad(Exact))), v)) * dx;

    [Output]
    private Scalar Rate(Vector u) => (x * u[1] - y * u[0]) / (x * x + y * y);

    [Output]
    private Scalar Moment(Scalar p) => x * p;
}

/// <summary>A charged round conductor in a field along x. Its potential is 1.</summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Conductor
{
    /// <summary>The charge on a unit length of its rim.</summary>
    public required double Charge { get; init; }

    public static Case Draw(Random random)
    {
        var radius = random.LogBetween(0.1, 0.6);
        var problem = new Conductor { Charge = random.Between(0, 2) };
        var box = Sketch.Rectangle((-1, -random.Between(0.7, 1.5)), (1, 1), "far");
        var disc = Sketch.Disc((0, 0), radius, "rim");
        problem.U.Fix("far", point =>
        {
            var distance = FirstMeshes.Radius(point);
            return 1
                - point.X * (1 - Math.Pow(radius / distance, 2))
                - problem.Charge * radius * Math.Log(distance / radius);
        });
        problem.U.Tie("rim");
        var mesh = (box - disc).ToMesh();
        return random.Chance(0.5)
            ? new Case(problem, mesh, problem.U.Mean("rim"), 1)
            : new Case(problem, mesh, problem.Outputs.Field.Max(), 2 + problem.Charge);
    }

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Dot(Grad(u), Grad(v)) * dx == Charge * v * ds["rim"];

    [Output]
    private Scalar Field(Scalar u) => Norm(Grad(u));
}

/// <summary>A current that flows outward through a ring, and heats the unit disc around and within it.</summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class HeatedRing
{
    public static Case Draw(Random random)
    {
        var inner = random.Between(0.15, 0.4);
        var outer = inner + random.Between(0.15, 0.45);
        var ring = Sketch.Disc((0, 0), outer, "outer") - Sketch.Disc((0, 0), inner, "inner");
        var mesh = (Sketch.Disc((0, 0), 1, "cold") + ring.Named("wire")).ToMesh();
        var problem = new HeatedRing();
        problem.Phi.Fix("inner", 0);
        problem.Phi.Fix("outer", 1);
        problem.T.Fix("cold", 0);

        // The temperature is the same all over the middle.
        var logarithm = Math.Log(outer / inner);
        var hottest = 0.5 - Math.Log(outer) / logarithm;
        return random.Next(3) switch
        {
            0 => new Case(problem, mesh, problem.T.Max(), hottest),
            1 => new Case(problem, mesh, problem.T.Mean("inner"), hottest),
            _ => new Case(problem, mesh, problem.Outputs.Heat.Integral(), Math.Tau / logarithm),
        };
    }

    [Residual]
    private Form F([Lagrange(2, On = "wire")] Scalar phi, [Lagrange(2)] Scalar t, Scalar w, Scalar v) =>
        (Dot(Grad(phi), Grad(w)) + Dot(Grad(t), Grad(v)) - Heat(phi) * v) * dx;

    [Output]
    private Scalar Heat(Scalar phi) => Dot(Grad(phi), Grad(phi));
}
