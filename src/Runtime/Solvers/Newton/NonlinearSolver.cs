using FormCompiler.Assembly;

namespace FormCompiler.Solvers;

/// <summary>Runs Newton's method from the best start at hand and, where that fails, in other ways, the most promising first.</summary>
internal sealed class NonlinearSolver
{
    // On a level of an adaptive run the estimate includes whatever the iteration leaves, so less accuracy serves.
    private const double FixedMeshTolerance = 1e-13,
        LevelTolerance = 1e-10,
        StageTolerance = 1e-6;
    private const double ShortestStage = 1e-4;

    // A load step that needs more iterations than this is too long. All steps together get this many times MaxNewtonIterations.
    private const int IterationsPerLoadStep = 10,
        LoadBudget = 5;

    private SolveException? _failure;

    public int Iterations { get; private set; }

    public double[] Solve(DiscreteProblem problem, double[]? warmStart)
    {
        if (warmStart is not null && Complete(problem, warmStart, LineSearch.Monotone, LevelTolerance) is { } refined)
        {
            return refined;
        }

        var guess = problem.Setup.GuessIn(problem.Space);
        return problem.Context.Options.Continuation is { } continuation
            ? Continue(problem, continuation, guess)
            : SolveFrom(problem, guess);
    }

    private double[] SolveFrom(DiscreteProblem problem, double[] guess)
    {
        var failures = new List<(double[] Start, SolveException Error)>();
        foreach (var start in Starts.For(problem, guess))
        {
            if (Complete(problem, start, LineSearch.Monotone) is { } solution)
            {
                return solution;
            }

            failures.Add((start, _failure!));
        }

        // The first start that let the iteration begin is the one to go on from, and to report.
        var (best, error) = failures.FirstOrDefault(failure => failure.Error is NewtonException, failures[0]);
        return (
            NonFinite.IsIn(problem.Residual(best)) ? null : Rescue(problem, best, isRegular: error is NewtonException)
        )
            ?? throw (
                best == guess
                    ? error
                    : new NewtonException(
                        $"{error.Message} It could not start from zero: {failures[0].Error.Message}",
                        ((NewtonException)error).Residuals,
                        error
                    )
            );
    }

    // A scalar equation is mostly a convex minimisation, and a system mostly a body or a flow that follows its load.
    private double[]? Rescue(DiscreteProblem problem, double[] start, bool isRegular)
    {
        double[]? Borrow() =>
            Starts.HasStiffVector(problem, start)
                ? null
                : Complete(problem, start, LineSearch.Minimum, firstLinearisedAt: Starts.Scattered(start));
        double[]? Descend() => Complete(problem, start, LineSearch.Minimum);
        double[]? Leap() => Complete(problem, start, LineSearch.None);
        return !isRegular ? Borrow()
            : problem.Space.Element.Blocks.Length == 1 ? Borrow() ?? Descend() ?? StepLoad(problem, start) ?? Leap()
            : StepLoad(problem, start) ?? Descend() ?? Leap() ?? Borrow();
    }

    private double[]? StepLoad(DiscreteProblem problem, double[] start)
    {
        var (residual, most) = (problem.Residual(start), problem.Context.Options.MaxNewtonIterations);
        var (u, reached) = Follow(start, budget: (long)LoadBudget * most, easy: 5, (share, last) =>
            Attempt(
                problem,
                last,
                isFinal: false,
                new(problem, StageTolerance, LineSearch.None)
                {
                    Load = new PartialLoad(start, residual, share),
                    MostIterations = Math.Min(most, IterationsPerLoadStep),
                }
            )
        );
        return reached < 1 ? null : Complete(problem, u, LineSearch.None);
    }

    private double[] Continue(DiscreteProblem problem, Continuation continuation, double[] guess)
    {
        var index = problem.Setup.IndexOfParameter(continuation.Parameter);
        var (from, to) = (continuation.From, problem.Setup.Parameters[index]);
        double ValueAt(double share) => from * to > 0 ? from * Math.Pow(to / from, share) : from + share * (to - from);
        DiscreteProblem Stage(double share) =>
            new(problem.Setup.WithParameter(index, ValueAt(share)), problem.Space, problem.Context);

        using (var first = Stage(0))
        {
            guess = SolveFrom(first, guess);
        }

        var (u, reached) = Follow(guess, budget: long.MaxValue, easy: 3, (share, last) =>
        {
            using var stage = share < 1 ? Stage(share) : null;
            return stage is null
                ? Complete(problem, last, LineSearch.Monotone)
                : Attempt(stage, last, isFinal: false, new(stage, StageTolerance, LineSearch.Monotone));
        });
        return reached == 1
            ? u
            : throw new NewtonException(
                FormattableString.Invariant(
                    $"Newton's method with continuation reached {continuation.Parameter} = {ValueAt(reached):G5} on the way from {from} to {to}, and could not go on. "
                ) + $"The solution may cease to exist there. {_failure!.Message}",
                (_failure as NewtonException)?.Residuals ?? [],
                _failure
            );
    }

    /// <summary>Takes a share from 0 toward 1, in steps that double after a stage of few iterations and shrink after one that fails.</summary>
    private (double[] Solution, double Reached) Follow(
        double[] u,
        long budget,
        int easy,
        Func<double, double[], double[]?> solveStage
    )
    {
        var (reached, step, first) = (0.0, 0.25, Iterations);
        while (reached < 1 && step >= ShortestStage && Iterations - first < budget)
        {
            var (next, before) = (Math.Min(1, reached + step), Iterations);
            (u, reached, step) = solveStage(next, u) is { } solution
                ? (solution, next, Iterations - before <= easy ? 2 * step : step)
                : (u, reached, (next - reached) / 4);
        }

        return (u, reached);
    }

    private double[]? Complete(
        DiscreteProblem problem,
        double[] start,
        LineSearch search,
        double tolerance = FixedMeshTolerance,
        double[]? firstLinearisedAt = null
    ) =>
        Attempt(
            problem,
            start,
            isFinal: true,
            new(problem, tolerance, search)
            {
                FirstLinearisedAt = firstLinearisedAt,
                IsNearSolution = tolerance == LevelTolerance,
            }
        );

    private double[]? Attempt(DiscreteProblem problem, double[] start, bool isFinal, Newton newton)
    {
        try
        {
            return isFinal ? Solvability.Settled(problem, newton.Solve(start)) : newton.Solve(start);
        }
        catch (SolveException error)
        {
            _failure = error;
            return null;
        }
        finally
        {
            Iterations += newton.Iterations;
        }
    }
}
