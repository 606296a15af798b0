using FormCompiler.Algebra;

namespace FormCompiler.Estimation;

/// <summary>
/// Turns a sequence of estimates into a bound. The corrected values c = M(u_h) + η miss M(u) by exactly what η misses
/// of the error, so how they move from level to level shows how far η can be trusted. S is the sum of a level's
/// indicators. The constants were chosen with benchmarks/Reliability.
/// </summary>
internal sealed class ErrorGuard
{
    // Two changes of c are the fewest that show a trend.
    private const int LevelsNeeded = 3;

    // Safety factors on |η|, on the changes of c, and on the rest of the geometric series that they begin.
    private const double EstimateMargin = 1.1;
    private const double ChangeMargin = 2;
    private const double TailMargin = 1.25;

    // A change of c is about what c missed before it. Where S has fallen by more than this since, as it does at a high
    // degree, the change counts for less in proportion.
    private const double SteepFall = 16;

    // A raise of the degree that gains less than this has met a singularity. There c creeps far more slowly than S
    // falls, and only refining shows how far it has to go.
    private const double LeastFallOfRaise = 4;

    // What is left of c's movement is extrapolated from levels whose S was between these multiples of the present one.
    private const double NearestLevel = 1.2;
    private const double FarthestLevel = 10;

    // Steps of c that shrink more slowly than this are taken to shrink at this ratio, so that their series has a sum.
    private const double SlowestRatio = 0.9;

    // Until S has fallen by the first factor, the levels agree only because nothing has happened yet, and the drift is
    // taken as the second times S.
    private const double LeastProgress = 1.5;
    private const double StallMargin = 4;

    // The scatter is at most this many times the recent estimates.
    private const double ScatterLimit = 2;

    private readonly List<Entry> _levels = [];

    private Entry Latest => _levels[^1];

    private double LastChange => _levels[^1].Corrected - _levels[^2].Corrected;

    private double ChangeBefore => _levels[^2].Corrected - _levels[^3].Corrected;

    /// <summary>
    /// Takes the next level's estimate. It gives that level's bound, or null until there are enough levels.
    /// </summary>
    public BoundParts? Add(Estimate estimate, bool isRaised)
    {
        if (estimate.MissesData)
        {
            _levels.Clear();
            return null;
        }

        var size = Math.Abs(estimate.Error);
        _levels.Add(new Entry(estimate.Value + estimate.Error, size, estimate.IndicatorSum));
        var isAtRoundOff = estimate.IndicatorSum <= LeastFallOfRaise * estimate.RoundOff;
        if (
            _levels.Count < LevelsNeeded
            || (isRaised && !isAtRoundOff && LeastFallOfRaise * FallSince(_levels[^2]) > 1)
        )
        {
            return null;
        }

        return new BoundParts(
            Estimate: EstimateMargin * size,
            Drift: Drift(),
            Scatter: Scatter(estimate.Indicators),
            UnresolvedData: estimate.QuadratureUncertainty,
            CutCells: estimate.CutCellUncertainty,
            RoundOff: estimate.RoundOff
        );
    }

    /// <summary>The largest of four predictions of how far c has yet to move.</summary>
    private double Drift()
    {
        var last = Math.Abs(LastChange) * Math.Min(1, SteepFall * FallSince(_levels[^2]));
        var before = Math.Abs(ChangeBefore) * Math.Min(1, SteepFall * SteepFall / 4 * FallSince(_levels[^3]));
        var recentChange = Math.Max(last, before / 2);
        double[] predictions = [ChangeMargin * recentChange, ChangeMargin * Remainder(), TailMargin * Tail(), Stall()];
        return predictions.Aggregate(Math.Max);
    }

    private double FallSince(Entry earlier) =>
        earlier.IndicatorSum > 0 ? Latest.IndicatorSum / earlier.IndicatorSum : 1;

    // Where convergence is slow, one level's change understates what is left. If that is proportional to S, an earlier
    // level j gives it as |c − cⱼ| S / (Sⱼ − S).
    private double Remainder()
    {
        var sum = Latest.IndicatorSum;
        var remainder = 0.0;
        for (var j = _levels.Count - 2; j >= 0; j--)
        {
            var earlier = _levels[j];
            if (earlier.IndicatorSum > NearestLevel * sum)
            {
                var change = Math.Abs(Latest.Corrected - earlier.Corrected);
                remainder = Math.Max(remainder, change * sum / (earlier.IndicatorSum - sum));
            }

            if (earlier.IndicatorSum > FarthestLevel * sum)
            {
                break;
            }
        }

        return remainder;
    }

    // Steps in one direction may begin a slow geometric series. At a strong singularity they show it sooner than S
    // does.
    private double Tail()
    {
        var ratio = ChangeBefore == 0 ? 0 : Math.Clamp(LastChange / ChangeBefore, 0, SlowestRatio);
        return Math.Abs(LastChange) * ratio / (1 - ratio);
    }

    private double Stall()
    {
        var hasProgressed = _levels.Exists(level => level.IndicatorSum >= LeastProgress * Latest.IndicatorSum);
        return hasProgressed ? 0 : StallMargin * Latest.IndicatorSum;
    }

    // Any cell's share may be wrong by its own size, and such mistakes add like random ones. In H(div) and H(curl) the
    // shares cancel by construction, which shows in estimates that stay far below them.
    private double Scatter(double[] indicators)
    {
        var sum = Latest.IndicatorSum;
        double ScaledToLatest(Entry level) =>
            level.IndicatorSum > sum ? level.EstimateSize * sum / level.IndicatorSum : level.EstimateSize;
        var recentEstimate = _levels.TakeLast(LevelsNeeded).Max(ScaledToLatest);
        return Math.Min(Vectors.Norm(indicators), ScatterLimit * recentEstimate);
    }

    /// <summary>One level's c, |η| and S.</summary>
    private sealed record Entry(double Corrected, double EstimateSize, double IndicatorSum);
}
