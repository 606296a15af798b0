using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FormCompiler.Algebra;

namespace FormCompiler.Kernels;

/// <summary>
/// The first half of a matrix's contraction: at each point q, and for up to three terms t,
/// slot[target + q · stride + j] = Σₜ factorₜ(q) tableₜ[q, j].
/// </summary>
internal sealed unsafe class PointwiseProduct : PlanStep
{
    /// <summary>The loop is written out for this many terms, whose factors stay in registers.</summary>
    public const int MostTerms = 3;

    // [point, column, term], which is the order in which the loop reads it.
    private readonly double[] _table;
    private readonly int[] _factors;
    private readonly int _points;
    private readonly int _pointStride;
    private readonly int _columns;
    private readonly int _target;
    private readonly int _targetStride;
    private readonly bool _accumulates;

    /// <param name="factors">For each term, the slot of its factor at the first point.</param>
    /// <param name="tables">For each term, its table as [point, column].</param>
    /// <param name="points">The number of points.</param>
    /// <param name="pointStride">The distance between a factor's slots at two consecutive points.</param>
    /// <param name="target">The slot of the first result.</param>
    /// <param name="targetStride">The distance between the results of two consecutive points.</param>
    /// <param name="mode">Whether the results replace what the targets hold, or are added to it.</param>
    public PointwiseProduct(
        int[] factors,
        double[][] tables,
        int points,
        int pointStride,
        int target,
        int targetStride,
        WriteMode mode
    )
    {
        _table = Interleave(tables);
        _factors = factors;
        _points = points;
        _pointStride = pointStride;
        _columns = tables[0].Length / points;
        _target = target;
        _targetStride = targetStride;
        _accumulates = mode == WriteMode.Add;
    }

    public override int Operations => 2 * _table.Length;

    public override void Run(double* workspace)
    {
        if (Simd.IsWide)
        {
            Multiply<Vector512<double>, WideSimd>((Vector512<double>*)workspace);
        }
        else
        {
            Multiply<System.Numerics.Vector<double>, NativeSimd>((System.Numerics.Vector<double>*)workspace);
        }
    }

    private static double[] Interleave(double[][] tables)
    {
        var interleaved = new double[tables.Length * tables[0].Length];
        for (var term = 0; term < tables.Length; term++)
        {
            for (var entry = 0; entry < tables[term].Length; entry++)
            {
                interleaved[entry * tables.Length + term] = tables[term][entry];
            }
        }

        return interleaved;
    }

    [MethodImpl(Hot)]
    private void Multiply<T, TSimd>(T* slots)
        where T : unmanaged
        where TSimd : struct, ISimd<T>
    {
        var terms = _factors.Length;
        var columns = _columns;
        var accumulates = _accumulates;

        // With fewer than three terms, the last factor is loaded again and left unused.
        var first = _factors[0];
        var second = _factors[Math.Min(1, terms - 1)];
        var third = _factors[terms - 1];
        fixed (double* table = _table)
        {
            var entries = table;
            var target = slots + _target;
            for (var point = 0; point < _points; point++, slots += _pointStride, target += _targetStride)
            {
                var a = slots[first];
                var b = slots[second];
                var c = slots[third];
                for (var sum = target; sum < target + columns; sum++, entries += terms)
                {
                    var value = TSimd.Multiply(a, TSimd.Broadcast(entries[0]));
                    if (terms > 1)
                    {
                        value = TSimd.MultiplyAdd(b, TSimd.Broadcast(entries[1]), value);
                        if (terms > 2)
                        {
                            value = TSimd.MultiplyAdd(c, TSimd.Broadcast(entries[2]), value);
                        }
                    }

                    *sum = accumulates ? TSimd.Add(*sum, value) : value;
                }
            }
        }
    }
}
