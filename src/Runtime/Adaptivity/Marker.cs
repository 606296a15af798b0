using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Meshes;

namespace FormCompiler.Adaptivity;

/// <summary>Chooses the cells to refine.</summary>
internal static class Marker
{
    // Indicators this close count as equal, so that round-off does not break a mesh's symmetry or make it depend on units.
    private const double Tie = 1e-6;

    private const double LongestNeighbour = 1.4;

    /// <summary>Adds to the marked cells. Where all indicators are zero they say nothing, and every cell is marked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Mark(double[] indicators, Marking marking, double fraction, bool[] marked)
    {
        var threshold =
            (1 - Tie)
            * marking switch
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

    /// <summary>
    /// Marks also the intervals that are much longer than a marked neighbour. Otherwise one whose indicator is small by accident could stay as it is
    /// for good, with its error unseen. Triangles and tetrahedra need no such rule, since their refinement spreads by itself.
    /// </summary>
    public static void Grade(Mesh mesh, bool[] marked)
    {
        var (sides, facets, pending) = (
            mesh.Topology.FacetSides,
            mesh.Topology.CellEntities(0),
            new Stack<int>(Enumerable.Range(0, marked.Length).Where(cell => marked[cell]))
        );
        while (pending.TryPop(out var cell))
        {
            foreach (var facet in facets.AsSpan(2 * cell, 2))
            {
                foreach (var side in sides.AsSpan(2 * facet, 2))
                {
                    if (
                        side >= 0
                        && !marked[side / 2]
                        && mesh.MapOf(side / 2).Volume > LongestNeighbour * mesh.MapOf(cell).Volume
                    )
                    {
                        marked[side / 2] = true;
                        pending.Push(side / 2);
                    }
                }
            }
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
