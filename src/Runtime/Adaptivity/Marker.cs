using System.Runtime.CompilerServices;
using FormCompiler.Algebra;

namespace FormCompiler.Adaptivity;

/// <summary>Chooses the cells to refine.</summary>
internal static class Marker
{
    // Indicators this close count as equal, so that round-off does not break a mesh's symmetry or make it depend on units.
    private const double Tie = 1e-6;

    /// <summary>Adds to the marked cells. Where all indicators are zero they say nothing, and every cell is marked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Mark(double[] indicators, Marking marking, double fraction, bool[] marked)
    {
        var threshold = (1 - Tie) * marking switch
        {
            Marking.Dorfler => Threshold(indicators, fraction * Summation.Of(indicators), byCount: false),
            Marking.FixedFraction => Threshold(indicators, fraction * indicators.Length, byCount: true),
            Marking.Maximum => fraction * indicators.Max(),
            _ => 0,
        };
        for (var cell = 0; cell < indicators.Length; cell++)
        {
            marked[cell] |= indicators[cell] >= threshold;
        }
    }

    /// <summary>The largest value such that the indicators from it upward reach the wanted sum or count. Only those of one binary exponent need sorting.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Threshold(double[] indicators, double wanted, bool byCount)
    {
        static int Bucket(double value) => (int)(BitConverter.DoubleToInt64Bits(value) >> 52) & 2047;

        var totals = new double[2048];
        foreach (var indicator in indicators)
        {
            totals[Bucket(indicator)] += byCount ? 1 : indicator;
        }

        var bucket = totals.Length - 1;
        for (; bucket > 0 && (totals[bucket] == 0 || totals[bucket] < wanted); bucket--)
        {
            wanted -= totals[bucket];
        }

        var candidates = Array.FindAll(indicators, indicator => Bucket(indicator) == bucket);
        Array.Sort(candidates);
        for (var i = candidates.Length - 1; i >= 0; i--)
        {
            if ((wanted -= byCount ? 1 : candidates[i]) <= 0 || i == 0)
            {
                return candidates[i];
            }
        }

        return 0;
    }
}
