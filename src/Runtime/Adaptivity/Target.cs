using FormCompiler.Estimation;

namespace FormCompiler.Adaptivity;

/// <summary>One tolerance of an adaptive run, on a goal or on the residual's norm, and the levels measured against it.</summary>
internal sealed class Target
{
    // A shortened step aims at this share of the tolerance, and marks at least this share of the marking fraction.
    private const double Aim = 0.8,
        ShortestStep = 0.3;

    private readonly double _tolerance;
    private readonly AdaptiveOptions _options;
    private readonly ErrorGuard _guard = new();
    private readonly List<Level> _levels = [];
    private double _lastFraction;

    public Target(Goal? goal, double tolerance, AdaptiveOptions options)
    {
        if (!double.IsFinite(tolerance) || tolerance < 0 || (tolerance == 0 && options.RelativeTolerance == 0))
        {
            throw new ArgumentOutOfRangeException(
                nameof(tolerance),
                tolerance,
                "The tolerance must be a positive number. It may be zero only beside a RelativeTolerance in the options."
            );
        }

        (Goal, _tolerance, _options) = (goal, tolerance, options);
    }

    public Goal? Goal { get; }

    public Estimate Latest { get; private set; } = null!;

    public bool IsMet => _levels[^1].ErrorBound <= _levels[^1].Tolerance;

    /// <summary>Round-off alone exceeds the tolerance, and a bound has been formed, so the level is not just a coarse first guess.</summary>
    public bool IsOutOfReach =>
        !IsMet && double.IsFinite(_levels[^1].ErrorBound) && Latest.RoundOff > _levels[^1].Tolerance / 2;

    /// <param name="solution">The level's.</param>
    /// <param name="estimate">Of its error.</param>
    /// <param name="isInformed">False where every dof is fixed, so that a dual in the same space is zero and says nothing.</param>
    /// <param name="elapsed">Since the run began.</param>
    public Level Record(Solution solution, Estimate estimate, bool isInformed, TimeSpan elapsed)
    {
        var bound =
            Goal is null ? estimate.Error
            : _options.Dual == DualMethod.Enriched ? _guard.Bound(estimate)
            : isInformed ? Math.Max(Math.Abs(estimate.Error), estimate.RoundOff)
            : double.PositiveInfinity;

        // The exact value may be smaller than the computed one by the error itself. A norm is relative to the first level's.
        var relative = _options.RelativeTolerance;
        var size = Goal is null
            ? _levels.FirstOrDefault()?.ErrorEstimate ?? estimate.Error
            : Math.Abs(estimate.Value) / (1 + relative);
        Latest = estimate;
        _levels.Add(
            new Level(
                _levels.Count,
                Goal?.Name ?? "residual norm",
                solution,
                estimate,
                bound,
                Math.Max(_tolerance, relative * size),
                elapsed
            )
        );
        return _levels[^1];
    }

    /// <summary>Adds the cells that this target wants refined.</summary>
    public void Mark(bool[] marked) =>
        Marker.Mark(Latest.Indicators, _options.Marking, _lastFraction = NextFraction(), marked);

    public AdaptiveResult Result(Solution solution, StopReason reason, Exception? failure, PhaseTimes times)
    {
        reason =
            IsMet ? StopReason.Converged
            : IsOutOfReach ? StopReason.RoundOff
            : reason;
        return new AdaptiveResult(
            _levels.AsReadOnly(),
            solution,
            Latest,
            _options.Dual,
            reason,
            reason == StopReason.SolveFailed ? failure : null,
            times
        );
    }

    // A full step can triple the dofs, so the last one is cut to what the tolerance needs. The bound is taken to fall as the
    // sum of the indicators does, and that in proportion to the fraction marked, as it did in the step before.
    private double NextFraction()
    {
        var full = _options.MarkingFraction;
        if (
            _options is not { Dual: DualMethod.Enriched, Marking: Marking.Dorfler }
            || Goal is null
            || _levels is not [.., var before, var last]
            || !(last.IndicatorSum < before.IndicatorSum)
        )
        {
            return full;
        }

        var (wanted, achieved) = (
            1 - Aim * last.Tolerance / last.ErrorBound,
            1 - last.IndicatorSum / before.IndicatorSum
        );
        return Math.Clamp(_lastFraction * wanted / achieved, ShortestStep * full, full);
    }
}
