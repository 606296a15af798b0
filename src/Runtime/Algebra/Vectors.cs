using System.Numerics;
using System.Runtime.CompilerServices;
using Numerics = System.Numerics;

namespace FormCompiler.Algebra;

/// <summary>The vector operations of the iterative solvers.</summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(double[] x, double[] y)
    {
        var sums = Vector<double>.Zero;
        var index = 0;
        for (; index <= x.Length - Vector<double>.Count; index += Vector<double>.Count)
        {
            sums += new Vector<double>(x, index) * new Vector<double>(y, index);
        }

        var sum = Numerics.Vector.Sum(sums);
        for (; index < x.Length; index++)
        {
            sum += x[index] * y[index];
        }

        return sum;
    }

    public static double Norm(double[] x) => Math.Sqrt(Dot(x, x));

    /// <summary>result = x + factor y. The result may be x or y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(double[] x, double factor, double[] y, double[] result)
    {
        var index = 0;
        for (; index <= x.Length - Vector<double>.Count; index += Vector<double>.Count)
        {
            (new Vector<double>(x, index) + (factor * new Vector<double>(y, index))).CopyTo(result, index);
        }

        for (; index < x.Length; index++)
        {
            result[index] = x[index] + (factor * y[index]);
        }
    }

    /// <summary>Multiplies x by the factors, entry by entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(double[] x, double[] factors, double[] result)
    {
        for (var index = 0; index < x.Length; index++)
        {
            result[index] = x[index] * factors[index];
        }
    }

    /// <summary>A number in [0, 1) that depends on the index alone and shows no pattern.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Noise(int index)
    {
        var bits = (ulong)(index + 1) * 0x9E3779B97F4A7C15;
        return (long)(((bits ^ (bits >> 31)) * 0xBF58476D1CE4E5B9) >> 11) / (double)(1L << 53);
    }
}
