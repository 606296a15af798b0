using static FormCompiler.Notation;

namespace FormCompiler.Reliability;

/// <summary>
/// u″ = m² u with u = 1 at both ends, at an even degree. The goal is the flux into a layer, or the value at the middle
/// of a cell.
/// </summary>
[Problem(Cell.Interval, AdaptDegree = true)]
internal sealed partial class Fin
{
    public required double Steepness { get; init; }

    public static Case Draw(Random random)
    {
        var asksForFlux = random.Chance(0.5);
        var steepness = asksForFlux ? random.LogBetween(10, 1e4) : random.Between(2, 10);
        var problem = new Fin { Steepness = steepness };
        problem.U.Fix(Region.Boundary, 1);
        var mesh = Mesh.UnitInterval(random.OneOf(1, 3, 5, 7));
        return asksForFlux
            ? new Case(problem, mesh, problem.Goals.Flux, steepness * Math.Tanh(steepness / 2))
            : new Case(problem, mesh, problem.Goals.Middle, 1 / Math.Cosh(steepness / 2));
    }

    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => (Dx(u, 0) * Dx(v, 0) + Steepness * Steepness * u * v) * dx;

    [Goal]
    private Form Flux(Scalar u) => Dot(Grad(u), Normal) * ds["left"];

    [Goal]
    private Form Middle(Scalar u) => u * Dirac(0.5);
}
