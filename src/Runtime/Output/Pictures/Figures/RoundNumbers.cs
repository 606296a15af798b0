using static System.FormattableString;

namespace FormCompiler.Output.Pictures;

/// <summary>Finds round numbers for the ticks of an axis. They cover its range, and may go beyond it.</summary>
internal static class RoundNumbers
{
    /// <summary>The significant digits that every double has.</summary>
    private const int MostDigits = 15;

    /// <summary>The multiples of the smallest step of 1, 2 or 5 times a power of ten that is large enough.</summary>
    public static IEnumerable<(double Value, string Text)> Linear(double low, double high, double leastStep)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(leastStep)));
        var factor = (leastStep / power) switch
        {
            <= 1 => 1,
            <= 2 => 2,
            <= 5 => 5,
            _ => 10,
        };
        var step = power * factor;

        // Enough digits to tell neighbours apart, and too few to show the round-off of the multiples.
        var size = Math.Max(Math.Abs(low), Math.Abs(high));
        var digits = (int)Math.Clamp(Math.Log10(size / power) + 2, 1, MostDigits);

        var firstMultiple = Math.Floor(low / step);
        var count = (int)((high - low) / step) + 3;
        for (var i = 0; i < count; i++)
        {
            var value = (firstMultiple + i) * step;
            yield return (value, ShortNumber.Format(value, digits));
        }
    }

    /// <summary>Powers of ten, with numbers between them if there is room, and only some if there is not.</summary>
    public static IEnumerable<(double Value, string Text)> Logarithmic(double low, double high, double decadesApart)
    {
        // The limits are just below log₁₀ 2 and log₁₀ 3, the narrowest gaps in 1, 2, 5, 10 and in 1, 3, 10.
        int[] factors = decadesApart switch
        {
            <= 0.3 => [1, 2, 5],
            <= 0.47 => [1, 3],
            _ => [1],
        };
        var stride = (int)Math.Ceiling(decadesApart);
        var lowestExponent = (int)Math.Floor(Math.Log10(low));
        var highestExponent = (int)Math.Ceiling(Math.Log10(high));

        // If any label needs an exponent, all get one.
        var isPlain = low >= ShortNumber.LeastPlain && high < ShortNumber.PlainLimit;
        for (var exponent = lowestExponent; exponent <= highestExponent; exponent++)
        {
            if (exponent % stride != 0)
            {
                continue;
            }

            foreach (var factor in factors)
            {
                var value = factor * Math.Pow(10, exponent);
                yield return (value, isPlain ? ShortNumber.Format(value) : Invariant($"{factor}e{exponent}"));
            }
        }
    }
}
