namespace FormCompiler.Estimation;

/// <summary>
/// Turns a sequence of estimates into a bound. The corrected values c = M(u_h) + η miss M(u) by exactly what η misses of the error,
/// so how they move from level to level shows how far η can be trusted. The constants were chosen with benchmarks/Reliability.
/// </summary>
internal sealed class ErrorGuard
{
    private const int LevelsNeeded = 3;

    // The remainder is extrapolated from levels whose sums of indicators were between these multiples of the present one.
    private const double Nearest = 1.2,
        Farthest = 10;

    // Until that sum has fallen by this factor, the levels agree only because nothing has happened yet.
    private const double LeastProgress = 1.5;

    private const double SlowestRatio = 0.9;

    private readonly List<(double Corrected, double Size, double Sum)> _levels = [];

    /// <summary>The bound for the next level; infinite until there are enough of them.</summary>
    public double Bound(Estimate estimate)
    {
        if (estimate.IsBlind)
        {
            _levels.Clear();
            return double.PositiveInfinity;
        }

        _levels.Add((estimate.Value + estimate.Error, Math.Abs(estimate.Error), estimate.IndicatorSum));
        return _levels.Count < LevelsNeeded
            ? double.PositiveInfinity
            : 1.1 * Math.Abs(estimate.Error)
                + Math.Max(2 * Math.Max(Drift(), Remainder()), Math.Max(1.25 * Tail(), Stall()))
                + Scatter(estimate)
                + estimate.Doubt
                + estimate.RoundOff;
    }

    private double Drift() =>
        Math.Max(
            Math.Abs(_levels[^1].Corrected - _levels[^2].Corrected),
            Math.Abs(_levels[^2].Corrected - _levels[^3].Corrected) / 2
        );

    // Where convergence is slow, one level's change understates what is left. If that is proportional to the sum S of the
    // indicators, an earlier level j gives it as |c − cⱼ| S / (Sⱼ − S).
    private double Remainder()
    {
        var ((corrected, _, sum), remainder) = (_levels[^1], 0.0);
        for (var j = _levels.Count - 2; j >= 0 && _levels[j + 1].Sum <= Farthest * sum; j--)
        {
            if (_levels[j].Sum > Nearest * sum)
            {
                remainder = Math.Max(
                    remainder,
                    Math.Abs(corrected - _levels[j].Corrected) * sum / (_levels[j].Sum - sum)
                );
            }
        }

        return remainder;
    }

    // Steps in one direction may be the start of a slow geometric series. At a strong singularity they show it sooner than S does.
    private double Tail()
    {
        var (step, before) = (
            _levels[^1].Corrected - _levels[^2].Corrected,
            _levels[^2].Corrected - _levels[^3].Corrected
        );
        var ratio = before == 0 ? 0 : Math.Clamp(step / before, 0, SlowestRatio);
        return Math.Abs(step) * ratio / (1 - ratio);
    }

    private double Stall() =>
        _levels.Exists(level => level.Sum >= LeastProgress * _levels[^1].Sum) ? 0 : 4 * _levels[^1].Sum;

    // Any cell's share may be wrong by its own size, and in a cell that stays unrefined no drift shows it. Such mistakes add like random ones.
    // In H(div) and H(curl) the shares cancel by construction, which shows in estimates that stay far below them.
    private double Scatter(Estimate estimate)
    {
        var recent = _levels
            .TakeLast(LevelsNeeded)
            .Max(level =>
                level.Sum > estimate.IndicatorSum ? level.Size * estimate.IndicatorSum / level.Sum : level.Size
            );
        return Math.Min(Algebra.Vectors.Norm(estimate.Indicators), 2 * recent);
    }
}
