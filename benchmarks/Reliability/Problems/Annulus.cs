using static FormCompiler.Notation;

namespace FormCompiler.Reliability;

/// <summary>Lamé's tube under a pressure of 1 from inside, held at its outer radius of 1: u = b (1/r − r).</summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Tube
{
    public required double Lambda { get; init; }

    public required double Bore { get; init; }

    public static Mesh Annulus(Random random, double bore) =>
        FirstMeshes
            .Rings(random.Next(8, 16), bore)
            .WithoutCells(point => FirstMeshes.Radius(point) < 0.7 * bore)
            .WithFacetRegion("inner", point => FirstMeshes.Radius(point) < bore + FirstMeshes.PositionTolerance)
            .WithFacetRegion("outer", point => FirstMeshes.Radius(point) > 0.9)
            .WithCurvedBoundary("inner", Shape.Circle((0, 0), bore))
            .WithCurvedBoundary("outer", Shape.Circle((0, 0), 1));

    public static Case Draw(Random random)
    {
        var bore = random.Between(0.25, 0.6);
        var problem = new Tube { Lambda = random.LogBetween(0.5, 30), Bore = bore };
        problem.U.Fix("outer", (0, 0));
        var b = 0.5 / (problem.Lambda + 1 + 1 / (bore * bore));
        var mesh = Annulus(random, bore);
        return random.Chance(0.5)
            ? new Case(problem, mesh, problem.Goals.Swelling, Math.Tau * b * (1 - bore * bore))
            : new Case(problem, mesh, problem.Goals.HoopStress, 2 * b * (1 / (bore * bore) - 1 - problem.Lambda));
    }

    private Tensor Stress(Vector u) => 2 * Sym(Grad(u)) + Lambda * Div(u) * Identity;

    [Residual]
    private Form F([Lagrange(2)] Vector u, Vector v) => Inner(Stress(u), Grad(v)) * dx + Dot(Normal, v) * ds["inner"];

    [Goal]
    private Form Swelling(Vector u) => -Dot(u, Normal) * ds["inner"];

    [Goal]
    private Form HoopStress(Vector u) => Stress(u)[1, 1] * Dirac(Bore, 0);
}

/// <summary>
/// The inner wall turns and the outer lets the fluid slip, by a penalty. So the fluid turns as a rigid body.
/// </summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class SlipRing
{
    public required double Penalty { get; init; }

    public static Case Draw(Random random)
    {
        var bore = random.Between(0.25, 0.6);
        var problem = new SlipRing { Penalty = random.LogBetween(1e2, 1e8) };
        problem.U.Fix("inner", point => (-point.Y, point.X));
        return new Case(
            problem,
            Tube.Annulus(random, bore),
            problem.Goals.Momentum,
            Math.PI / 2 * (1 - Math.Pow(bore, 4))
        );
    }

    [Residual]
    private Form F([Lagrange(2)] Vector u, [Lagrange(1)] Scalar p, Vector v, Scalar q) =>
        (2 * Inner(Sym(Grad(u)), Grad(v)) - p * Div(v) - q * Div(u)) * dx
        + Penalty * Dot(u, Normal) * Dot(v, Normal) * ds["outer"];

    [Goal]
    private Form Momentum(Vector u) => (x * u[1] - y * u[0]) * dx;
}
