using System.Runtime.CompilerServices;
using FormCompiler.Elements;

namespace FormCompiler.Spaces;

/// <summary>Solves with a mass matrix given as element matrices. Scaled by its diagonal it is well conditioned on any mesh, so conjugate gradients are quick.</summary>
internal static class MassSystem
{
    private const int MostIterations = 1000;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Solve(List<(int[] Rows, double[] Mass)> elements, double[] rightSide)
    {
        var size = rightSide.Length;
        var (diagonal, solution, direction, product, residual) = (
            new double[size],
            new double[size],
            new double[size],
            new double[size],
            (double[])rightSide.Clone()
        );
        foreach (var (rows, mass) in elements)
        {
            for (var i = 0; i < rows.Length; i++)
            {
                diagonal[rows[i]] += mass[i * rows.Length + i];
            }
        }

        var (first, last) = (0.0, double.PositiveInfinity);
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var norm = 0.0;
            for (var i = 0; i < size; i++)
            {
                norm += residual[i] * residual[i] / diagonal[i];
            }

            first = Math.Max(first, norm);
            if (norm <= 1e-20 * first)
            {
                break;
            }

            for (var i = 0; i < size; i++)
            {
                (direction[i], product[i]) = (residual[i] / diagonal[i] + norm / last * direction[i], 0);
            }

            foreach (var (rows, mass) in elements)
            {
                for (var entry = 0; entry < mass.Length; entry++)
                {
                    product[rows[entry / rows.Length]] += mass[entry] * direction[rows[entry % rows.Length]];
                }
            }

            var step = (last = norm) / DenseMatrix.Dot(direction, product, size);
            DenseMatrix.AddScaled(solution, 0, step, direction, 0, size);
            DenseMatrix.AddScaled(residual, 0, -step, product, 0, size);
        }

        return solution;
    }
}
