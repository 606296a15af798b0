using FormCompiler.Adaptivity;
using FormCompiler.Estimation;

namespace FormCompiler;

/// <summary>The outcome of an adaptive run. Its numbers are those of the last level. Print it for a table of all levels.</summary>
public sealed class AdaptiveResult
{
    private readonly Estimate _estimate;

    internal AdaptiveResult(
        IReadOnlyList<Level> levels,
        Solution solution,
        Estimate estimate,
        DualMethod method,
        StopReason stopReason,
        Exception? failure,
        PhaseTimes times
    ) =>
        (Levels, Solution, _estimate, Method, StopReason, Failure, Times) = (
            levels,
            solution,
            estimate,
            method,
            stopReason,
            failure,
            times
        );

    /// <inheritdoc cref="Level.Name"/>
    public string Name => Levels[^1].Name;

    /// <inheritdoc cref="Level.Value"/>
    public double Value => Levels[^1].Value;

    /// <inheritdoc cref="Level.ErrorEstimate"/>
    public double ErrorEstimate => Levels[^1].ErrorEstimate;

    /// <inheritdoc cref="Level.ErrorBound"/>
    public double ErrorBound => Levels[^1].ErrorBound;

    /// <inheritdoc cref="Level.CorrectedValue"/>
    public double CorrectedValue => Levels[^1].CorrectedValue;

    /// <inheritdoc cref="Level.Tolerance"/>
    public double Tolerance => Levels[^1].Tolerance;

    /// <summary>Whether the error bound is within the tolerance.</summary>
    public bool Converged => StopReason == StopReason.Converged;

    /// <summary>Why the run ended.</summary>
    public StopReason StopReason { get; }

    /// <summary>What went wrong, if the reason is <see cref="StopReason.SolveFailed"/>.</summary>
    public Exception? Failure { get; }

    /// <summary>Every level that was finished, coarsest first.</summary>
    public IReadOnlyList<Level> Levels { get; }

    /// <summary>The solution on the finest of them.</summary>
    public Solution Solution { get; }

    /// <summary>The dual solution there, one degree higher: how much a residual at each point matters to the goal. Null in a run without a goal.</summary>
    public DiscreteFunction? Dual => _estimate.Dual;

    /// <summary>The error indicator of each cell of the finest mesh. In a run without a goal, its share of the squared norm.</summary>
    public IReadOnlyList<double> Indicators => Array.AsReadOnly(_estimate.Indicators);

    /// <inheritdoc cref="Solution.SolverName"/>
    public string SolverName => Solution.SolverName;

    /// <summary>Where the time went.</summary>
    public PhaseTimes Times { get; }

    /// <summary>Two lines: the value with its bound, and whether the tolerance was met.</summary>
    public string Summary => LevelTable.Answer(this) + Environment.NewLine + LevelTable.Verdict(this);

    internal DualMethod Method { get; }

    /// <summary>The answer, a table of the levels, the solver and the times.</summary>
    public override string ToString() => LevelTable.Of(this);
}
