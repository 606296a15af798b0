namespace FormCompiler.Elements;

/// <summary>Small row-major matrices, for code that runs inside the C# compiler and so can carry no library.</summary>
internal static class DenseMatrix
{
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
    public static double[] Product(double[] a, double[] b, int rows, int inner, int columns)
    {
        var product = new double[rows * columns];
        for (var row = 0; row < rows; row++)
        {
            for (var k = 0; k < inner; k++)
            {
                AddScaled(product, row * columns, a[row * inner + k], b, k * columns, columns);
            }
        }

        return product;
    }

    /// <summary>Σₚ weights[p] a[p, i] b[p, j], as [i, j].</summary>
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

    /// <summary>Adds a multiple of a run of <paramref name="source"/> to a run of <paramref name="target"/>.</summary>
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

        for (var i = 0; i < length; i++)
        {
            target[targetStart + i] += factor * source[sourceStart + i];
        }
    }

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
