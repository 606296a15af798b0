namespace FormCompiler.Estimation;

/// <summary>
/// Turns a sequence of estimates into a bound. The corrected values c = M(u_h) + η miss M(u) by exactly what η misses of the error,
/// so how they move from level to level shows how far η can be trusted.
/// </summary>
internal sealed class ErrorGuard
{
    private const int LevelsNeeded = 3;

    // The remainder is extrapolated from the levels whose indicators were at most this many times larger.
    private const double Window = 6;

    private readonly List<(double Corrected, double IndicatorSum)> _levels = [];

    /// <summary>The bound for the next level; infinite until there are enough of them.</summary>
    public double Bound(Estimate estimate)
    {
        _levels.Add((estimate.Value + estimate.Error, estimate.IndicatorSum));
        if (_levels.Count < LevelsNeeded)
        {
            return double.PositiveInfinity;
        }

        var drift = Math.Max(Math.Abs(_levels[^1].Corrected - _levels[^2].Corrected), Math.Abs(_levels[^2].Corrected - _levels[^3].Corrected) / 2);
        return 1.1 * Math.Abs(estimate.Error) + Math.Max(2 * drift, 1.5 * Remainder()) + 0.02 * estimate.IndicatorSum + estimate.QuadratureDoubt / 2 + estimate.RoundOff;
    }

    // Where convergence is slow, one level's change understates what is left. If that is proportional to the sum S of the
    // indicators, an earlier level j gives it as |c − cⱼ| S / (Sⱼ − S).
    private double Remainder()
    {
        var ((corrected, sum), remainder) = (_levels[^1], 0.0);
        for (var j = _levels.Count - 2; j >= 0; j--)
        {
            if (_levels[j].IndicatorSum > 1.2 * sum)
            {
                remainder = Math.Max(remainder, Math.Abs(corrected - _levels[j].Corrected) * sum / (_levels[j].IndicatorSum - sum));
            }

            if (_levels[j].IndicatorSum > Window * sum)
            {
                break;
            }
        }

        return remainder;
    }
}
