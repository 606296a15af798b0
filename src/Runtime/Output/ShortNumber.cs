using System.Globalization;

namespace FormCompiler.Output;

/// <summary>Formats numbers for labels: 0.025 or 1500, and with a short exponent, as in 2.5e-7, beyond those.</summary>
internal static class ShortNumber
{
    /// <summary>Smaller numbers than this, other than zero, get an exponent.</summary>
    public const double LeastPlain = 1e-3;

    /// <summary>Numbers from this size upward get an exponent.</summary>
    public const double PlainLimit = 1e6;

    /// <summary>Rounds to significant digits, and leaves out trailing zeros.</summary>
    public static string Format(double value, int digits = 4)
    {
        var culture = CultureInfo.InvariantCulture;
        var rounded = double.Parse(value.ToString($"E{digits - 1}", culture), culture);
        if (rounded == 0)
        {
            // Negative zero would keep its sign.
            return "0";
        }

        var isPlain = Math.Abs(rounded) is >= LeastPlain and < PlainLimit;
        return rounded.ToString(isPlain ? "0.##################" : "0.###############e0", culture);
    }
}
