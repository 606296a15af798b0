using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Solvers;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>Solves dual problems with the primal's own Jacobian, and extrapolates them to one degree higher.</summary>
internal sealed class ExtrapolatedDual
{
    // A Jacobian from this near the solution changes the estimate by about as little, in proportion.
    private const double NegligibleDistance = 1e-4;

    private readonly DiscreteProblem _problem;
    private readonly Extrapolation _extrapolation;
    private readonly LinearSystem _jacobian;
    private readonly FixedDofs _enrichedFixed;

    /// <param name="jacobian">The system with which the primal was solved. It stays the caller's.</param>
    /// <param name="primal">The outcome of that solve.</param>
    /// <param name="extrapolation">The extrapolation from the problem's space.</param>
    public ExtrapolatedDual(JacobianSystem jacobian, PrimalResult primal, Extrapolation extrapolation)
    {
        _problem = jacobian.Problem;
        using var phase = _problem.Context.Enter(Phase.Assembly);
        _extrapolation = extrapolation;
        _enrichedFixed = new FixedDofs(_problem.Space.Enriched, _problem.Setup.Conditions);
        _jacobian =
            primal.JacobianDistance < NegligibleDistance
                ? jacobian.Latest
                : jacobian.At(primal.Solution.Coefficients, isNearLast: true);
    }

    /// <summary>
    /// u⁺: a solution extrapolated to one degree higher. Imposing the conditions would spoil its gradient.
    /// </summary>
    public double[] BetterSolution(double[] u) =>
        _extrapolation.Of(u, _problem.Context.Workers, _problem.Context.Communicator);

    public DualSolution Solve(DualProblem dual)
    {
        var z = dual.SolveWithJacobian(_jacobian, Accuracy.Fine, DualSolution.ToleranceFor(_problem.Space));
        var extrapolated = _extrapolation.Of(z, _problem.Context.Workers, _problem.Context.Communicator);
        _enrichedFixed.ExpandAbout(extrapolated, dual.BoundaryValues(_problem.Space.Enriched, _enrichedFixed));
        return new DualSolution(dual, extrapolated);
    }
}
