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

    /// <summary>For each index, the sum of the terms' magnitudes there. A term that is null counts as zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] MagnitudesByIndex(int length, params ReadOnlySpan<double[]?> terms)
    {
        var sums = new double[length];
        foreach (var term in terms)
        {
            for (var index = 0; term is not null && index < length; index++)
            {
                sums[index] += Math.Abs(term[index]);
            }
        }

        return sums;
    }
}
