using FormCompiler.Algebra;
using FormCompiler.Spaces;

namespace FormCompiler.Solvers;

/// <summary>Solves F(u; v) = 0 on one mesh: by one linear solve, by Newton's method from the best start at hand, or by continuation.</summary>
internal sealed class PrimalSolver(DiscreteProblem problem)
{
    // On a level of an adaptive run the estimate includes whatever the iteration leaves, so less accuracy serves.
    private const double FixedMeshTolerance = 1e-13, LevelTolerance = 1e-10;
    private const double ShortestContinuationStep = 1e-4;

    private int _iterations;

    /// <summary>Solves from the solution on a coarser mesh or, failing that, from the user's guess.</summary>
    public Solution Solve(double[]? warmStart = null)
    {
        var u = problem.Setup.Definition.IsLinear ? SolveLinear(warmStart) : SolveNonlinear(warmStart);
        problem.Fixed.Impose(u);
        Array.ForEach(problem.System.FreeConstants, constant => constant.RemoveMean(u));
        Solvability.Require(problem, u);
        return new Solution(problem.Setup, problem.Space, u, problem.Context.Options, _iterations, problem.System.SolverName, problem.Context.Times);
    }

    private double[] SolveLinear(double[]? warmStart)
    {
        var u = warmStart ?? new double[problem.Space.DofCount];
        problem.Fixed.Impose(u);
        var residual = problem.FiniteResidual(u);
        Vectors.Add(u, -1, problem.Linearise(u, isNearLast: false).Solve(residual, tolerance: warmStart is null ? FixedMeshTolerance : 1e-5), u);
        _iterations = 1;
        return u;
    }

    private double[] SolveNonlinear(double[]? warmStart)
    {
        if (warmStart is not null && Attempt(problem, warmStart, LevelTolerance, isDamped: true, out _) is { } refined)
        {
            return refined;
        }

        var guess = problem.Setup.GuessIn(problem.Space);
        return problem.Context.Options.Continuation is { } continuation ? Continue(continuation, guess) : SolveFrom(problem, guess);
    }

    // A start at which the form is singular or undefined, as log u is at zero, is replaced by the mean of the boundary values.
    // Where the line search stalls at a fold that full steps would pass, those get their chance.
    private double[] SolveFrom(DiscreteProblem target, double[] guess)
    {
        var solution = Attempt(target, guess, FixedMeshTolerance, isDamped: true, out var failure);
        if (solution is null && target.Setup.Guesses.Length == 0 && Array.Exists(target.Fixed.Values, value => value != 0))
        {
            solution = Attempt(target, BoundaryMeans(target), FixedMeshTolerance, isDamped: true, out var second);
            failure = failure is NewtonException ? failure : second as NewtonException ?? failure;
        }

        return solution ?? (failure is NewtonException ? Attempt(target, guess, FixedMeshTolerance, isDamped: false, out _) : null) ?? throw failure!;
    }

    private double[]? Attempt(DiscreteProblem target, double[] guess, double tolerance, bool isDamped, out SolveException? failure)
    {
        var newton = new Newton(target, tolerance, isDamped) { IsNearSolution = tolerance == LevelTolerance };
        try
        {
            failure = null;
            return newton.Solve(guess);
        }
        catch (SolveException error)
        {
            failure = error;
            return null;
        }
        finally
        {
            _iterations += newton.Iterations;
        }
    }

    private double[] Continue(Continuation continuation, double[] guess)
    {
        var index = problem.Setup.IndexOfParameter(continuation.Parameter);
        var (from, to) = (continuation.From, problem.Setup.Parameters[index]);
        double ValueAt(double share) => from * to > 0 ? from * Math.Pow(to / from, share) : from + share * (to - from);
        DiscreteProblem Stage(double share) => new(problem.Setup.WithParameter(index, ValueAt(share)), problem.Space, problem.Context);

        double[] u;
        using (var first = Stage(0))
        {
            u = SolveFrom(first, guess);
        }

        for (double reached = 0, step = 0.25; reached < 1;)
        {
            var (next, before) = (Math.Min(1, reached + step), _iterations);
            using var stage = next < 1 ? Stage(next) : null;
            if (Attempt(stage ?? problem, u, next < 1 ? 1e-6 : FixedMeshTolerance, isDamped: true, out var failure) is { } solution)
            {
                (u, reached, step) = (solution, next, _iterations - before <= 3 ? 2 * step : step);
            }
            else if ((step = (next - reached) / 4) < ShortestContinuationStep)
            {
                throw new NewtonException(
                    FormattableString.Invariant($"Newton's method with continuation reached {continuation.Parameter} = {ValueAt(reached):G5} on the way from {from} to {to}, and could not go on. ")
                    + $"The solution may cease to exist there. {failure!.Message}",
                    (failure as NewtonException)?.Residuals ?? [],
                    failure);
            }
        }

        return u;
    }

    private static double[] BoundaryMeans(DiscreteProblem target)
    {
        var (blocks, fixedDofs) = (target.Space.DofBlocks, target.Fixed);
        double Mean(Block block) => block.Element.IsNodal ? fixedDofs.Values.Where((_, i) => blocks[fixedDofs.Dofs[i]] == block.Index).DefaultIfEmpty().Average() : 0;
        var means = Array.ConvertAll(target.Space.Element.Blocks, Mean);
        return Array.ConvertAll(blocks, block => means[block]);
    }
}
