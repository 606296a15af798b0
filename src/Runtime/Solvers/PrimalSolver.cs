using FormCompiler.Algebra;

namespace FormCompiler.Solvers;

/// <summary>Solves F(u; v) = 0 on one mesh.</summary>
internal sealed class PrimalSolver(DiscreteProblem problem)
{
    private const double LinearTolerance = 1e-13,
        WarmLinearTolerance = 1e-5;

    /// <summary>Solves from the solution on a coarser mesh or, failing that, from the user's guess.</summary>
    public Solution Solve(double[]? warmStart = null)
    {
        var nonlinear = problem.Setup.Definition.IsLinear ? null : new NonlinearSolver();
        var u = nonlinear?.Solve(problem, warmStart) ?? SolveLinear(warmStart);
        return new Solution(
            problem.Setup,
            problem.Space,
            u,
            problem.Context.Options,
            nonlinear?.Iterations ?? 1,
            problem.System.SolverName,
            problem.Context.Times
        );
    }

    private double[] SolveLinear(double[]? warmStart)
    {
        var u = warmStart ?? new double[problem.Space.DofCount];
        problem.Fixed.Impose(u);
        var residual = problem.FiniteResidual(u);
        Vectors.Add(
            u,
            -1,
            problem
                .Linearise(u, isNearLast: false)
                .Solve(residual, tolerance: warmStart is null ? LinearTolerance : WarmLinearTolerance),
            u
        );
        return Solvability.Settled(problem, u);
    }
}
