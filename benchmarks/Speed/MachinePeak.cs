using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FormCompiler.Algebra;

namespace Benchmarks;

/// <summary>One core's peak rate, measured with twelve independent chains of fused multiply-adds.</summary>
internal static class MachinePeak
{
    private const int Rounds = 5_000_000;
    private const int Chains = 12;
    private const int Repeats = 5;

    public static double OperationsPerSecond()
    {
        // A fused multiply-add is two operations in each lane.
        var operations = 2.0 * Chains * Rounds * Simd.Lanes;
        return operations / Harness.Best(Repeats, RunAtFullWidth);
    }

    private static void RunAtFullWidth()
    {
        if (Simd.IsWide)
        {
            Run<Vector512<double>, WideSimd>(0.5);
        }
        else
        {
            Run<Vector<double>, NativeSimd>(0.5);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T Run<T, TSimd>(double factor)
        where T : unmanaged
        where TSimd : struct, ISimd<T>
    {
        // Each chain is a local, so that it stays in a register. Different starts keep the JIT from merging them.
        var x = TSimd.Broadcast(factor);
        var chain1 = TSimd.Broadcast(1);
        var chain2 = TSimd.Broadcast(2);
        var chain3 = TSimd.Broadcast(3);
        var chain4 = TSimd.Broadcast(4);
        var chain5 = TSimd.Broadcast(5);
        var chain6 = TSimd.Broadcast(6);
        var chain7 = TSimd.Broadcast(7);
        var chain8 = TSimd.Broadcast(8);
        var chain9 = TSimd.Broadcast(9);
        var chain10 = TSimd.Broadcast(10);
        var chain11 = TSimd.Broadcast(11);
        var chain12 = TSimd.Broadcast(12);
        for (var round = 0; round < Rounds; round++)
        {
            chain1 = TSimd.MultiplyAdd(chain1, x, x);
            chain2 = TSimd.MultiplyAdd(chain2, x, x);
            chain3 = TSimd.MultiplyAdd(chain3, x, x);
            chain4 = TSimd.MultiplyAdd(chain4, x, x);
            chain5 = TSimd.MultiplyAdd(chain5, x, x);
            chain6 = TSimd.MultiplyAdd(chain6, x, x);
            chain7 = TSimd.MultiplyAdd(chain7, x, x);
            chain8 = TSimd.MultiplyAdd(chain8, x, x);
            chain9 = TSimd.MultiplyAdd(chain9, x, x);
            chain10 = TSimd.MultiplyAdd(chain10, x, x);
            chain11 = TSimd.MultiplyAdd(chain11, x, x);
            chain12 = TSimd.MultiplyAdd(chain12, x, x);
        }

        // The result uses every chain, so that the JIT can drop none.
        var result = TSimd.MultiplyAdd(chain1, chain2, chain3);
        result = TSimd.Add(result, TSimd.MultiplyAdd(chain4, chain5, chain6));
        result = TSimd.Add(result, TSimd.MultiplyAdd(chain7, chain8, chain9));
        return TSimd.Add(result, TSimd.MultiplyAdd(chain10, chain11, chain12));
    }
}
