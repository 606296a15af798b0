using System.Runtime.CompilerServices;

namespace FormCompiler.Algebra;

/// <summary>Pairwise sums, whose round-off grows only with the logarithm of the length.</summary>
internal static class Summation
{
    private const int LongestPlainSum = 32;

    /// <summary>The sum of the values, or of their magnitudes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Of(ReadOnlySpan<double> values, bool ofMagnitudes = false)
    {
        if (values.Length > LongestPlainSum)
        {
            return Of(values[..(values.Length / 2)], ofMagnitudes) + Of(values[(values.Length / 2)..], ofMagnitudes);
        }

        var sum = 0.0;
        foreach (var value in values)
        {
            sum += ofMagnitudes ? Math.Abs(value) : value;
        }

        return sum;
    }

    public static double OfMagnitudes(ReadOnlySpan<double> values) => Of(values, ofMagnitudes: true);
}
