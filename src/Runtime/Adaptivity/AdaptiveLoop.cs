using FormCompiler.Algebra;
using FormCompiler.Meshes;
using FormCompiler.Problems;
using FormCompiler.Solvers;

namespace FormCompiler.Adaptivity;

/// <summary>
/// The adaptive algorithm of Rognes and Logg: solve, estimate, decide, mark, refine. Where the problem allows it and it
/// is cheaper, a level raises the degree instead of refining.
/// </summary>
internal sealed class AdaptiveLoop
{
    // A tetrahedron's work grows so fast with the degree that more seldom pays.
    private const int UsualHighestDegreeIn3D = 6;

    private readonly Target[] _targets;
    private readonly AdaptiveOptions _options;
    private readonly SolveContext _context;
    private readonly int _highestDegree;
    private readonly List<string> _notes = [];
    private LevelSolver _solver;
    private int _levelCount;

    // The solution on the last level that was finished.
    private Solution? _finest;

    public AdaptiveLoop(ProblemSetup setup, Target[] targets, AdaptiveOptions options)
    {
        _targets = targets;
        _options = options;
        _context = new SolveContext(options);
        Goal[] goals = [.. targets.Select(target => target.Goal).OfType<Goal>()];
        _solver = new LevelSolver(setup, goals, options.Dual, _context);

        var definition = setup.Definition;
        var wanted = options.MaxDegree ?? (definition.Dimension == 3 ? UsualHighestDegreeIn3D : int.MaxValue);
        _highestDegree = definition.AdaptsDegree ? Math.Min(wanted, definition.HighestDegree) : 0;
    }

    /// <summary>One result for each target. It throws only if the first level fails.</summary>
    public AdaptiveResult[] Run(Mesh mesh, Solution? start)
    {
        var (first, note) = FirstLevel.Solve(_solver, mesh, start, _options.MaxDofs);
        if (note is not null)
        {
            _notes.Add(note);
        }

        var interruption = AdaptUntilInterrupted(first);
        var run = new RunRecord(_finest!, _options.Dual, _context.Times, _notes);
        return Array.ConvertAll(_targets, target => target.Result(target.Ending ?? interruption!, run));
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

    private Ending? AdaptUntilInterrupted(SolvedLevel first)
    {
        try
        {
            Record(first);
            return Adapt();
        }
        catch (OperationCanceledException) when (_context.IsCancelled)
        {
            return new Ending(StopReason.Cancelled);
        }
        catch (Exception error) when (error is SolveException or OutOfMemoryException)
        {
            return new Ending(StopReason.SolveFailed, error);
        }
    }

    /// <summary>
    /// Goes on until each target has an ending of its own, and gives null; or says what stopped it sooner.
    /// </summary>
    private Ending? Adapt()
    {
        while (true)
        {
            var open = Array.FindAll(_targets, target => target.Ending is null);
            if (open.Length == 0)
            {
                return null;
            }

            if (_levelCount == _options.MaxLevels)
            {
                return new Ending(StopReason.MaxLevels);
            }

            using var phase = _context.Enter(Phase.Refinement);
            var coarser = _finest!;
            if (RaisedSolver(coarser, open) is { } raised)
            {
                _solver = raised;
                Record(_solver.Solve(coarser.Mesh, coarser.InterpolateIn));
                continue;
            }

            if (Mark(coarser.Mesh, open) is not { } marked)
            {
                return new Ending(StopReason.RoundOff);
            }

            var (mesh, parents) = Refine(coarser.Mesh, marked);
            if (_solver.CountDofs(mesh) > _options.MaxDofs)
            {
                return new Ending(StopReason.MaxDofs);
            }

            var level = _solver.Solve(mesh, space => coarser.Prolong(space, parents));
            Record(level);
        }
    }

    /// <summary>
    /// The solver one degree higher, if every open target prefers that to refining and the dofs allow it.
    /// </summary>
    private LevelSolver? RaisedSolver(Solution latest, Target[] open)
    {
        if (latest.Degree >= _highestDegree)
        {
            return null;
        }

        // Each target learns from every level, so all are asked.
        var votes = Array.ConvertAll(open, target => target.PrefersRaising(latest, _highestDegree));
        if (votes.Contains(false))
        {
            return null;
        }

        var raised = _solver.Raised();
        return raised.CountDofs(latest.Mesh) <= _options.MaxDofs ? raised : null;
    }

    private void Record(SolvedLevel solved)
    {
        var elapsed = _context.Times.Total;
        foreach (var (target, estimate) in _targets.Zip(solved.Estimates))
        {
            target.Record(solved, estimate, elapsed);
        }

        _finest = solved.Solution;
        if (_finest.Rescue != NewtonRescue.None)
        {
            _notes.Add($"On level {_levelCount}, Newton's method needed {Rescues.Describe(_finest.Rescue)}.");
        }

        _levelCount++;
        using var phase = _context.Charge(Phase.Other);
        foreach (var target in _targets)
        {
            target.LatestLevel.Announce(_options.Progress, _finest, target.LatestEstimate);
        }
    }

    /// <summary>The cells that any open target wants refined; null if those are too small to halve.</summary>
    private bool[]? Mark(Mesh mesh, Target[] open)
    {
        var marked = new bool[mesh.CellCount];
        foreach (var target in open)
        {
            target.Mark(marked);
        }

        if (mesh.Dimension == 1 && _options.Dual == DualMethod.Enriched)
        {
            Marker.GradeIntervals(mesh, marked);
        }

        int[] tooSmall = [.. Enumerable.Range(0, marked.Length).Where(cell => marked[cell] && !mesh.CanRefine(cell))];
        foreach (var cell in tooSmall)
        {
            marked[cell] = false;
        }

        var isStuck = tooSmall.Length > 0 && Array.TrueForAll(open, target => HoldMostMarkedError(tooSmall, target));
        return isStuck || !marked.Contains(true) ? null : marked;
    }

    private bool HoldMostMarkedError(int[] cells, Target target)
    {
        var indicators = target.LatestEstimate.Indicators;
        return cells.Sum(cell => indicators[cell]) >= _options.MarkingFraction / 2 * Summation.Of(indicators);
    }
}
