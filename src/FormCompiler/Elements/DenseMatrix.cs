using System.Runtime.CompilerServices;
#if NET
using System.Numerics;
#endif

namespace FormCompiler.Elements;

/// <summary>Small row-major matrices, for code that runs inside the C# compiler and so can carry no library.</summary>
internal static class DenseMatrix
{
    /// <summary>
    /// AggressiveOptimization, which .NET Standard has no name for. Tables of a high degree are built once, in loops
    /// that would otherwise run unoptimised.
    /// </summary>
    public const MethodImplOptions Optimised = (MethodImplOptions)512;

    /// <summary>Inverts the first n² entries, by Gauss–Jordan elimination with partial pivoting.</summary>
    public static double[] Inverse(double[] a, int n)
    {
        var reduced = (double[])a.Clone();
        var inverse = Identity(n);
        for (var column = 0; column < n; column++)
        {
            var pivot = PivotRow(reduced, n, column);
            var divisor = reduced[pivot * n + column];
            SwapAndDivide(reduced, n, pivot, column, divisor);
            SwapAndDivide(inverse, n, pivot, column, divisor);
            for (var row = 0; row < n; row++)
            {
                if (row != column)
                {
                    var factor = -reduced[row * n + column];
                    AddScaled(reduced, row * n + column, factor, reduced, column * n + column, n - column);
                    AddScaled(inverse, row * n, factor, inverse, column * n, n);
                }
            }
        }

        return inverse;
    }

    /// <summary>The product of a[rows, inner] and b[inner, columns].</summary>
    [MethodImpl(Optimised)]
    public static double[] Product(double[] a, double[] b, int rows, int inner, int columns)
    {
        var product = new double[rows * columns];
        for (var row = 0; row < rows; row++)
        {
            Combine(a, row * inner, new Rows(b, 0, columns, inner, columns), product, row * columns);
        }

        return product;
    }

    /// <summary>Σₚ weights[p] a[p, i] b[p, j], as [i, j].</summary>
    [MethodImpl(Optimised)]
    public static double[] InnerProducts(double[] a, double[] b, double[] weights)
    {
        var rows = a.Length / weights.Length;
        var columns = b.Length / weights.Length;
        var products = new double[rows * columns];
        for (var point = 0; point < weights.Length; point++)
        {
            for (var row = 0; row < rows; row++)
            {
                var factor = weights[point] * a[point * rows + row];
                AddScaled(products, row * columns, factor, b, point * columns, columns);
            }
        }

        return products;
    }

    public static double[] Identity(int n)
    {
        var identity = new double[n * n];
        for (var i = 0; i < n; i++)
        {
            identity[i * n + i] = 1;
        }

        return identity;
    }

    /// <summary>Writes Σₖ factors[k] rows[k] into the target. Factors of zero are skipped.</summary>
    [MethodImpl(Optimised)]
    public static void Combine(double[] factors, int factorStart, in Rows rows, double[] target, int targetStart)
    {
        var column = 0;
#if NET
        // Four sums stay in registers. Each entry is rounded as in the plain loop.
        var width = Vector<double>.Count;
        for (; column <= rows.Length - 4 * width; column += 4 * width)
        {
            var a = Vector<double>.Zero;
            var b = Vector<double>.Zero;
            var c = Vector<double>.Zero;
            var d = Vector<double>.Zero;
            for (var k = 0; k < rows.Count; k++)
            {
                var factor = factors[factorStart + k];
                if (factor != 0)
                {
                    ref var first = ref rows.Entries.AsSpan(rows.Start + k * rows.Stride + column, 4 * width)[0];
                    a += factor * System.Numerics.Vector.LoadUnsafe(ref first);
                    b += factor * System.Numerics.Vector.LoadUnsafe(ref first, (nuint)width);
                    c += factor * System.Numerics.Vector.LoadUnsafe(ref first, (nuint)(2 * width));
                    d += factor * System.Numerics.Vector.LoadUnsafe(ref first, (nuint)(3 * width));
                }
            }

            a.CopyTo(target, targetStart + column);
            b.CopyTo(target, targetStart + column + width);
            c.CopyTo(target, targetStart + column + 2 * width);
            d.CopyTo(target, targetStart + column + 3 * width);
        }
#endif
        var rest = rows.Length - column;
        Array.Clear(target, targetStart + column, rest);
        for (var k = 0; k < rows.Count && rest > 0; k++)
        {
            AddScaled(
                target,
                targetStart + column,
                factors[factorStart + k],
                rows.Entries,
                rows.Start + k * rows.Stride + column,
                rest
            );
        }
    }

    /// <summary>Adds a multiple of a run of <paramref name="source"/> to a run of <paramref name="target"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining | Optimised)]
    public static void AddScaled(
        double[] target,
        int targetStart,
        double factor,
        double[] source,
        int sourceStart,
        int length
    )
    {
        if (factor == 0)
        {
            return;
        }

        var i = 0;
#if NET
        // Each entry is rounded as in the plain loop, so the compiler's tables and the runtime's agree to the last bit.
        for (; i <= length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var sum =
                new Vector<double>(target, targetStart + i) + factor * new Vector<double>(source, sourceStart + i);
            sum.CopyTo(target, targetStart + i);
        }
#endif
        for (; i < length; i++)
        {
            target[targetStart + i] += factor * source[sourceStart + i];
        }
    }

    [MethodImpl(Optimised)]
    public static double Dot(double[] a, double[] b, int length)
    {
        var sum = 0.0;
        for (var i = 0; i < length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    private static int PivotRow(double[] a, int n, int column)
    {
        var pivot = column;
        for (var row = column + 1; row < n; row++)
        {
            if (Math.Abs(a[row * n + column]) > Math.Abs(a[pivot * n + column]))
            {
                pivot = row;
            }
        }

        if (a[pivot * n + column] is 0 or double.NaN)
        {
            throw new ArgumentException("The matrix is singular.", nameof(a));
        }

        return pivot;
    }

    // Swaps two rows, and divides the one that arrives at "to".
    private static void SwapAndDivide(double[] a, int n, int from, int to, double divisor)
    {
        for (var column = 0; column < n; column++)
        {
            var moved = a[from * n + column];
            a[from * n + column] = a[to * n + column];
            a[to * n + column] = moved / divisor;
        }
    }
}
