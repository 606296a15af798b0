using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FormCompiler.Algebra;

namespace FormCompiler.Kernels;

/// <summary>The first half of a matrix contraction: at each point q, slot[target + q · stride + j] = Σₜ factorₜ(q) tableₜ[q, j], for up to three terms t.</summary>
internal sealed unsafe class PointwiseProduct : Step
{
    public const int MostTerms = 3;

    private readonly double[] _table;
    private readonly int[] _factors;
    private readonly int _points,
        _pointStride,
        _columns,
        _target,
        _targetStride;
    private readonly bool _accumulates;

    public PointwiseProduct(
        IReadOnlyList<(int Slot, double[] Table)> terms,
        int points,
        int pointStride,
        int target,
        int targetStride,
        bool accumulates
    )
    {
        (_points, _pointStride, _columns, _target, _targetStride, _accumulates) = (
            points,
            pointStride,
            terms[0].Table.Length / points,
            target,
            targetStride,
            accumulates
        );
        (_factors, _table) = (new int[terms.Count], new double[terms.Count * terms[0].Table.Length]);
        for (var term = 0; term < terms.Count; term++)
        {
            _factors[term] = terms[term].Slot;
            for (var entry = 0; entry < points * _columns; entry++)
            {
                _table[entry * terms.Count + term] = terms[term].Table[entry];
            }
        }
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

    [MethodImpl(Hot)]
    private void Multiply<T, TSimd>(T* slots)
        where T : unmanaged
        where TSimd : struct, ISimd<T>
    {
        var (terms, columns, accumulates) = (_factors.Length, _columns, _accumulates);
        var (first, second, third) = (_factors[0], _factors[Math.Min(1, terms - 1)], _factors[terms - 1]);
        fixed (double* table = _table)
        {
            var entries = table;
            var target = slots + _target;
            for (var point = 0; point < _points; point++, slots += _pointStride, target += _targetStride)
            {
                T a = slots[first],
                    b = slots[second],
                    c = slots[third];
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
