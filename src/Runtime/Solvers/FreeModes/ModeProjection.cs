using FormCompiler.Algebra;
using FormCompiler.LinearSolvers;
using FormCompiler.Spaces;

namespace FormCompiler.Solvers;

/// <summary>For a symmetric matrix whose null vectors are the modes themselves, which then cost no solves.</summary>
internal sealed class ModeProjection(FreeVectors modes, FixedDofs fixedDofs) : IModeSolver
{
    // Where the multipliers take up the whole right side, this share of it is left as round-off.
    private const double Cancellation = 1e-13;

    public double[][] LeftNullVectors(ILinearSolver solver) => modes.Functions;

    public double[] Solve(ILinearSolver solver, double[] rightSide, bool transpose, double tolerance)
    {
        var unbalanced = modes.Spread(rightSide);
        fixedDofs.Reduce(unbalanced);
        var balanced = Vectors.Sum(rightSide, -1, unbalanced);
        if (Vectors.Norm(balanced) <= Cancellation * Vectors.Norm(rightSide))
        {
            return new double[rightSide.Length];
        }

        foreach (var pin in modes.PinnedDofs)
        {
            balanced[pin] = 0;
        }

        var x = solver.Solve(balanced, transpose, tolerance);
        fixedDofs.Expand(x);
        modes.RemoveFrom(x);
        return x;
    }
}
