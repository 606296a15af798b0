using FormCompiler.Algebra;
using FormCompiler.Estimation;
using FormCompiler.Meshes;
using FormCompiler.Problems;
using FormCompiler.Solvers;
using FormCompiler.Spaces;

namespace FormCompiler.Adaptivity;

/// <summary>The adaptive algorithm of Rognes and Logg: solve, estimate, mark, refine.</summary>
internal sealed class AdaptiveLoop(ProblemSetup setup, Target[] targets, AdaptiveOptions options)
{
    // A first mesh may be too coarse for the elements to be stable, or for Newton's method to find anything.
    private const int MostRetries = 2,
        LargestRetriedMesh = 200;

    private readonly SolveContext _context = new(options);
    private Solution? _finest;

    public AdaptiveResult[] Run(Mesh mesh, Solution? start = null)
    {
        var (reason, failure) = (StopReason.SolveFailed, (Exception?)null);
        try
        {
            reason = Adapt(mesh, start);
        }
        catch (OperationCanceledException) when (_finest is not null && _context.IsCancelled)
        {
            reason = StopReason.Cancelled;
        }
        catch (Exception error) when (_finest is not null && error is SolveException or OutOfMemoryException)
        {
            failure = error;
        }

        return Array.ConvertAll(targets, target => target.Result(_finest!, reason, failure, _context.Times));
    }

    private StopReason Adapt(Mesh mesh, Solution? start)
    {
        SolveFirstLevel(mesh, start, MostRetries);
        for (var levels = 1; ; levels++)
        {
            var unmet = Array.FindAll(targets, target => !target.IsMet && !target.IsOutOfReach);
            if (unmet.Length == 0)
            {
                return StopReason.Converged;
            }

            if (levels == options.MaxLevels)
            {
                return StopReason.MaxLevels;
            }

            using var phase = _context.Enter(Phase.Refinement);
            if (Mark(_finest!.Mesh, unmet) is not { } marked)
            {
                return StopReason.RoundOff;
            }

            var (finer, parents) = Refine(_finest.Mesh, marked);
            if (FunctionSpace.CountDofs(finer, setup.Element) > options.MaxDofs)
            {
                return StopReason.MaxDofs;
            }

            SolveAndEstimate(finer, space => _finest.Prolong(space, parents));
        }
    }

    // A curved region may leave no room for new vertices. The levels so far are still good.
    private static Refinement Refine(Mesh mesh, bool[] marked)
    {
        try
        {
            return mesh.Refine(marked);
        }
        catch (InvalidOperationException error)
        {
            throw new SolveException(error.Message, error);
        }
    }

    private void SolveAndEstimate(Mesh mesh, Func<FunctionSpace, double[]?> startIn)
    {
        using var problem = new DiscreteProblem(setup, mesh, _context);
        _context.Workers.Anticipate(() => GoalEstimator.BuildTables(problem.Space, setup, options.Dual));
        var start = startIn(problem.Space);
        using var phase = _context.Enter(Phase.Other);
        var solution = new PrimalSolver(problem).Solve(start);
        var estimates = targets[0].Goal is null
            ? [NormEstimator.Estimate(problem, solution.Coefficients)]
            : GoalEstimator.Estimate(
                problem,
                solution.Coefficients,
                Array.ConvertAll(targets, target => target.Goal!),
                options.Dual
            );

        var levels = targets
            .Select(
                (target, i) =>
                    target.Record(
                        solution,
                        estimates[i],
                        problem.Fixed.Dofs.Length < solution.DofCount,
                        _context.Times.Total
                    )
            )
            .ToList();
        _finest = solution;
        levels.ForEach(level => level.Announce(options.Progress, solution, estimates[levels.IndexOf(level)]));
    }

    private void SolveFirstLevel(Mesh mesh, Solution? start, int retries)
    {
        try
        {
            SolveAndEstimate(mesh, _ => (double[]?)start?.Coefficients.Clone());
        }
        catch (SolveException)
            when (_finest is null
                && retries > 0
                && mesh.CellCount <= LargestRetriedMesh
                && FunctionSpace.CountDofs(mesh.Refine(), setup.Element) <= options.MaxDofs
            )
        {
            SolveFirstLevel(mesh.Refine(), null, retries - 1);
        }
    }

    /// <summary>The cells that any unmet target wants refined; null if most of their error lies in cells too small to halve.</summary>
    private bool[]? Mark(Mesh mesh, Target[] unmet)
    {
        var marked = new bool[mesh.CellCount];
        Array.ForEach(unmet, target => target.Mark(marked));
        if (mesh.Dimension == 1 && options.Dual == DualMethod.Enriched)
        {
            Marker.Grade(mesh, marked);
        }

        var tooSmall = Enumerable.Range(0, marked.Length).Where(cell => marked[cell] && !mesh.CanRefine(cell)).ToList();
        tooSmall.ForEach(cell => marked[cell] = false);
        var isStuck =
            tooSmall.Count > 0
            && Array.TrueForAll(unmet, target =>
                tooSmall.Sum(cell => target.Latest.Indicators[cell])
                >= options.MarkingFraction / 2 * Summation.Of(target.Latest.Indicators)
            );
        return isStuck || !marked.Contains(true) ? null : marked;
    }
}
