namespace FormCompiler.Solvers;

/// <summary>How Newton's method chooses the length of a step. Each way also shortens a step to keep the residual finite.</summary>
internal enum LineSearch
{
    /// <summary>Deuflhard's test: the correction that the same Jacobian gives at the step's end must be smaller than the step.</summary>
    Monotone,

    /// <summary>To where the residual is orthogonal to the step, however near or far. For a convex energy that is its minimum along the line.</summary>
    Minimum,

    /// <summary>Full steps.</summary>
    None,
}

internal static class SlopeSearch
{
    private const double Range = 1e100;

    /// <summary>The length at which a slope, which is 1 at length 0, reaches zero or stops being finite; null if it never does.</summary>
    public static double? Root(Func<double, double> slopeAt)
    {
        var (low, high) = (0.0, double.PositiveInfinity);
        for (var (length, growth) = (1.0, 2.0); length is > 1 / Range and < Range; growth *= 1.2)
        {
            var slope = slopeAt(length);
            if (length == 1 && Math.Abs(slope) < 0.05)
            {
                return 1;
            }

            (low, high) = slope > 0 && double.IsFinite(slope) ? (length, high) : (low, length);
            if (high < 1.05 * low)
            {
                return low;
            }

            length =
                low == 0 ? high / growth
                : double.IsFinite(high) ? Math.Sqrt(low * high)
                : low * growth;
        }

        return null;
    }
}
