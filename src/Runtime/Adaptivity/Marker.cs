using System.Runtime.CompilerServices;
using FormCompiler.Algebra;

namespace FormCompiler.Adaptivity;

/// <summary>Chooses the cells to refine.</summary>
internal static class Marker
{
    // Indicators this close count as equal, so that round-off neither breaks a mesh's symmetry nor lets units matter.
    private const double Tie = 1e-6;

    // An interval may be this many times longer than a marked neighbour: less than the factor 2 between levels.
    private const double LongestNeighbour = 1.4;

    // A double has this many binary exponents, stored above this many bits of its significand.
    private const int Exponents = 2048;
    private const int SignificandBits = 52;

    /// <summary>Adds to the marked cells. Indicators that are all zero say nothing, and every cell is marked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Mark(double[] indicators, Marking marking, double fraction, bool[] marked)
    {
        var threshold = marking switch
        {
            Marking.Dorfler => Threshold(indicators, fraction * Summation.Of(indicators), byCount: false),
            Marking.FixedFraction => Threshold(indicators, fraction * indicators.Length, byCount: true),
            Marking.Maximum => fraction * indicators.Max(),
            _ => 0,
        };
        var least = (1 - Tie) * threshold;
        for (var cell = 0; cell < indicators.Length; cell++)
        {
            marked[cell] |= indicators[cell] >= least;
        }
    }

    /// <summary>
    /// Marks also the intervals that are much longer than a marked neighbour. Otherwise one whose indicator is small by
    /// accident could stay as it is for good, with its error unseen. Triangles and tetrahedra need no such rule, since
    /// their refinement spreads by itself.
    /// </summary>
    public static void GradeIntervals(Mesh mesh, bool[] marked)
    {
        var pending = new Stack<int>(Enumerable.Range(0, marked.Length).Where(cell => marked[cell]));
        while (pending.TryPop(out var cell))
        {
            var longest = LongestNeighbour * mesh.MapOf(cell).Volume;
            foreach (var end in mesh.Topology.CellEntities(0).AsSpan(2 * cell, 2))
            {
                foreach (var side in mesh.Topology.FacetSides.AsSpan(2 * end, 2))
                {
                    var neighbour = side / 2;
                    if (side >= 0 && !marked[neighbour] && mesh.MapOf(neighbour).Volume > longest)
                    {
                        marked[neighbour] = true;
                        pending.Push(neighbour);
                    }
                }
            }
        }
    }

    /// <summary>
    /// The largest value such that the indicators from it upward reach the wanted sum or count. Totals by binary
    /// exponent show where it lies, so only the indicators of one exponent need sorting.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Threshold(double[] indicators, double wanted, bool byCount)
    {
        var totals = new double[Exponents];
        foreach (var indicator in indicators)
        {
            totals[ExponentOf(indicator)] += byCount ? 1 : indicator;
        }

        var missing = wanted;
        var exponent = Exponents - 1;
        while (exponent > 0 && (totals[exponent] == 0 || totals[exponent] < missing))
        {
            missing -= totals[exponent];
            exponent--;
        }

        var candidates = Array.FindAll(indicators, indicator => ExponentOf(indicator) == exponent);
        Array.Sort(candidates);
        for (var i = candidates.Length - 1; i >= 0; i--)
        {
            missing -= byCount ? 1 : candidates[i];
            if (missing <= 0 || i == 0)
            {
                return candidates[i];
            }
        }

        return 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ExponentOf(double value) =>
        (int)(BitConverter.DoubleToInt64Bits(value) >> SignificandBits) & (Exponents - 1);
}
