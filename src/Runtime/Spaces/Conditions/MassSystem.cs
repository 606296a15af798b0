using System.Runtime.CompilerServices;
using FormCompiler.Elements;

namespace FormCompiler.Spaces;

/// <summary>
/// Solves with a mass matrix given as element matrices. Scaled by its diagonal it is well conditioned on any mesh, so
/// conjugate gradients are quick.
/// </summary>
internal static class MassSystem
{
    private const int MostIterations = 1000;

    // The iteration ends when the residual has fallen by ten digits, and so its square by twenty.
    private const double SquaredReduction = 1e-20;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Solve(List<(int[] Rows, double[] Mass)> elements, double[] rightSide)
    {
        var size = rightSide.Length;
        var diagonal = Diagonal(elements, size);
        var solution = new double[size];
        var direction = new double[size];
        var product = new double[size];
        var residual = (double[])rightSide.Clone();
        var largestSquare = 0.0;

        // Starting from infinity gives the first direction no share of an earlier one.
        var previousSquare = double.PositiveInfinity;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            // This is rᵀ D⁻¹ r, for the residual r and the diagonal D.
            var square = 0.0;
            for (var i = 0; i < size; i++)
            {
                square += residual[i] * residual[i] / diagonal[i];
            }

            largestSquare = Math.Max(largestSquare, square);
            if (square <= SquaredReduction * largestSquare)
            {
                break;
            }

            for (var i = 0; i < size; i++)
            {
                direction[i] = residual[i] / diagonal[i] + square / previousSquare * direction[i];
            }

            Multiply(elements, direction, product);
            var step = square / DenseMatrix.Dot(direction, product, size);
            DenseMatrix.AddScaled(solution, 0, step, direction, 0, size);
            DenseMatrix.AddScaled(residual, 0, -step, product, 0, size);
            previousSquare = square;
        }

        return solution;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Diagonal(List<(int[] Rows, double[] Mass)> elements, int size)
    {
        var diagonal = new double[size];
        foreach (var (rows, mass) in elements)
        {
            for (var i = 0; i < rows.Length; i++)
            {
                diagonal[rows[i]] += mass[i * rows.Length + i];
            }
        }

        return diagonal;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(List<(int[] Rows, double[] Mass)> elements, double[] vector, double[] product)
    {
        Array.Clear(product);
        foreach (var (rows, mass) in elements)
        {
            for (var i = 0; i < rows.Length; i++)
            {
                for (var j = 0; j < rows.Length; j++)
                {
                    product[rows[i]] += mass[i * rows.Length + j] * vector[rows[j]];
                }
            }
        }
    }
}
