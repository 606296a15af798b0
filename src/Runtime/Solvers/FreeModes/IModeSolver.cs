using FormCompiler.LinearSolvers;

namespace FormCompiler.Solvers;

/// <summary>
/// Solves A x + M λ = b, Mᵀ x = 0, where A is singular by some free modes and the columns of M are their weights. The
/// solver sees only A with one dof for each mode pinned, so no dense row spoils its ordering or its multigrid.
/// </summary>
internal interface IModeSolver
{
    /// <summary>One null vector of Aᵀ for each mode.</summary>
    double[][] LeftNullVectors(ILinearSolver solver);

    double[] Solve(ILinearSolver solver, double[] rightSide, bool transpose, double tolerance);
}
