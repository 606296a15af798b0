using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FormCompiler.Algebra;

namespace Benchmarks;

/// <summary>One core's peak rate, measured with twelve independent chains of fused multiply-adds.</summary>
internal static class MachinePeak
{
    private const int Rounds = 5_000_000,
        Chains = 12;

    public static double OperationsPerSecond() =>
        2.0
        * Chains
        * Rounds
        * Simd.Lanes
        / Harness.Best(5, () =>
            _ = Simd.IsWide ? Run<Vector512<double>, WideSimd>(0.5)[0] : Run<Vector<double>, NativeSimd>(0.5)[0]
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T Run<T, TSimd>(double factor)
        where T : unmanaged
        where TSimd : struct, ISimd<T>
    {
        // Different starts keep the JIT from merging the chains.
        var x = TSimd.Broadcast(factor);
        T a = TSimd.Broadcast(1),
            b = TSimd.Broadcast(2),
            c = TSimd.Broadcast(3),
            d = TSimd.Broadcast(4),
            e = TSimd.Broadcast(5),
            f = TSimd.Broadcast(6);
        T g = TSimd.Broadcast(7),
            h = TSimd.Broadcast(8),
            i = TSimd.Broadcast(9),
            j = TSimd.Broadcast(10),
            k = TSimd.Broadcast(11),
            l = TSimd.Broadcast(12);
        for (var round = 0; round < Rounds; round++)
        {
            (a, b, c, d) = (
                TSimd.MultiplyAdd(a, x, x),
                TSimd.MultiplyAdd(b, x, x),
                TSimd.MultiplyAdd(c, x, x),
                TSimd.MultiplyAdd(d, x, x)
            );
            (e, f, g, h) = (
                TSimd.MultiplyAdd(e, x, x),
                TSimd.MultiplyAdd(f, x, x),
                TSimd.MultiplyAdd(g, x, x),
                TSimd.MultiplyAdd(h, x, x)
            );
            (i, j, k, l) = (
                TSimd.MultiplyAdd(i, x, x),
                TSimd.MultiplyAdd(j, x, x),
                TSimd.MultiplyAdd(k, x, x),
                TSimd.MultiplyAdd(l, x, x)
            );
        }

        return TSimd.MultiplyAdd(
            TSimd.MultiplyAdd(TSimd.MultiplyAdd(a, b, c), TSimd.MultiplyAdd(d, e, f), g),
            TSimd.MultiplyAdd(h, i, j),
            TSimd.Add(k, l)
        );
    }
}
