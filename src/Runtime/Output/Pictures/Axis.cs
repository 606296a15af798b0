using System.Globalization;

namespace FormCompiler.Output.Pictures;

/// <summary>A range of values, and the round numbers that label it.</summary>
internal sealed record Axis(double Low, double High, bool IsLogarithmic = false)
{
    /// <summary>A spread below this share of the values is round-off.</summary>
    public const double Flat = 1e-12;

    private const double MostDecades = 30;

    /// <summary>The range of those values that the scale can show, with a margin that is a share of it. A single value lies in the middle.</summary>
    public static Axis Around(IEnumerable<double> values, bool isLogarithmic, double margin)
    {
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var value in values.Select(value => isLogarithmic ? Math.Log10(value) : value).Where(double.IsFinite))
        {
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
        }

        (low, high) = low <= high ? (isLogarithmic ? Math.Max(low, high - MostDecades) : low, high) : (0, 0);
        var size = isLogarithmic ? 1 : Math.Max(Math.Abs(low), Math.Abs(high));
        var extra =
            high - low > Flat * size && high - low > 1e-300 ? margin * (high - low)
            : size > 1e-290 ? size / 2
            : 1;
        return isLogarithmic
            ? new(Math.Pow(10, low - extra), Math.Pow(10, high + extra), true)
            : new(low - extra, high + extra);
    }

    /// <summary>With a short exponent, as in 2.5e-7, for what is very large or small.</summary>
    public static string Format(double value, int digits = 4)
    {
        var rounded =
            double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            + 0.0;
        return rounded.ToString(
            rounded == 0 || Math.Abs(rounded) is >= 1e-3 and < 1e6 ? "0.##################" : "0.###############e0",
            CultureInfo.InvariantCulture
        );
    }

    /// <summary>0 at the low end and 1 at the high end.</summary>
    public double Share(double value) =>
        IsLogarithmic ? Math.Log(value / Low) / Math.Log(High / Low) : (value - Low) / (High - Low);

    /// <summary>Ticks that are at least the given share of the axis apart.</summary>
    public (double Share, string Text)[] Ticks(double spacing)
    {
        var decades = IsLogarithmic ? Math.Log10(High / Low) : 0;
        var ticks = decades >= 1 ? Powers(spacing * decades) : Multiples(spacing * (High - Low));
        return
        [
            .. ticks
                .Select(tick => (Share: Share(tick.Value), tick.Text))
                .Where(tick => tick.Share is > -1e-6 and < 1 + 1e-6),
        ];
    }

    /// <summary>Ticks whose labels fit side by side along a length.</summary>
    public (double Share, string Text)[] TicksAlong(double length) =>
        Ticks(
            Math.Max(
                50,
                20
                    + Ticks(50 / length)
                        .Select(tick => StrokeFont.Width(tick.Text, Figure.TextSize))
                        .DefaultIfEmpty()
                        .Max()
            ) / length
        );

    private IEnumerable<(double Value, string Text)> Powers(double decadesApart)
    {
        var first = (int)Math.Floor(Math.Log10(Low));
        return from exponent in Enumerable.Range(first, (int)Math.Ceiling(Math.Log10(High)) - first + 1)
            where exponent % (int)Math.Ceiling(decadesApart) == 0
            from factor in decadesApart <= 0.3 ? [1, 2, 5]
            : decadesApart <= 0.47 ? [1, 3]
            : (int[])[1]
            let value = factor * Math.Pow(10, exponent)
            select (
                value,
                Low >= 1e-3 && High < 1e6 ? Format(value) : FormattableString.Invariant($"{factor}e{exponent}")
            );
    }

    private IEnumerable<(double Value, string Text)> Multiples(double leastStep)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(leastStep)));
        var step =
            power
            * (leastStep / power) switch
            {
                <= 1 => 1,
                <= 2 => 2,
                <= 5 => 5,
                _ => 10,
            };
        var digits = (int)Math.Clamp(Math.Log10(Math.Max(Math.Abs(Low), Math.Abs(High)) / power) + 2, 1, 15);
        return Enumerable
            .Range(0, (int)((High - Low) / step) + 3)
            .Select(i => (Math.Floor(Low / step) + i) * step)
            .Select(value => (value, Format(value, digits)));
    }
}
