using System.Runtime.CompilerServices;
using FormCompiler.Algebra;

namespace FormCompiler.Solvers;

/// <summary>
/// Measures Newton steps in a way that no unit can change: each unknown's step relative to that unknown's size. An unknown that is
/// zero but for round-off, like the velocity of a fluid at rest, is measured against what round-off in the others does to it.
/// </summary>
internal sealed class StepNorm
{
    private const double Epsilon = 2.2e-16;

    // A solution that is zero has no size of its own, so some of the guess's is kept.
    private const double ShareOfGuess = 1e-4;

    private readonly int[]? _fields;
    private readonly double[] _sizes;
    private readonly double[] _noise;

    public StepNorm(DiscreteProblem problem, double[] guess, double[] u, double[] step)
    {
        var count = problem.Space.Element.Elements.Length;
        (_fields, _noise) = (count > 1 ? problem.Space.DofFields : null, new double[count]);
        var next = new double[u.Length];
        Vectors.Add(u, 1, step, next);
        if (count > 1)
        {
            var sizes = problem.System.Magnitudes(next);
            for (var row = 0; row < sizes.Length; row++)
            {
                sizes[row] *= 100 * Epsilon * (Vectors.Noise(row) - 0.5);
            }

            _noise = Norms(problem.System.Solve(sizes, tolerance: 1e-2));
        }

        var (before, after, first) = (Norms(u), Norms(next), Norms(guess));
        _sizes =
        [
            .. before.Select((size, field) => Math.Max(Math.Max(size, after[field]), ShareOfGuess * first[field])),
        ];
    }

    /// <summary>The relative size of a step, less the part that is round-off.</summary>
    /// <param name="step">A change of the coefficients.</param>
    /// <param name="ofMovingFields">Whether to leave out the unknowns that were zero and that the full step leaves so.</param>
    public double Of(double[] step, bool ofMovingFields = false)
    {
        var (norms, sum) = (Norms(step), 0.0);
        for (var field = 0; field < norms.Length; field++)
        {
            var excess = Math.Max(0, norms[field] - _noise[field]);
            sum +=
                excess == 0 || (ofMovingFields && _sizes[field] <= _noise[field])
                    ? 0
                    : Math.Pow(excess / Math.Max(_sizes[field], _noise[field]), 2);
        }

        return Math.Sqrt(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Norms(double[] vector)
    {
        if (_fields is null)
        {
            return [Vectors.Norm(vector)];
        }

        var squares = new double[_noise.Length];
        for (var dof = 0; dof < vector.Length; dof++)
        {
            squares[_fields[dof]] += vector[dof] * vector[dof];
        }

        return Array.ConvertAll(squares, Math.Sqrt);
    }
}
