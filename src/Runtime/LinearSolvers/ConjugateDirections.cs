using FormCompiler.Algebra;

namespace FormCompiler.LinearSolvers;

/// <summary>
/// A flexible Krylov method that makes each preconditioned direction conjugate to the last few. With weights it
/// minimises the weighted residual (GCR, whose iterates are those of GMRES). Without, it keeps the residual orthogonal
/// to the directions, which is conjugate gradients for a symmetric matrix and needs a definite symmetric part
/// otherwise.
/// </summary>
internal sealed class ConjugateDirections(int size, double[]? weights, int memory, Workers workers)
{
    // A ring of directions p, their images A p, and the product of each with its own test vector.
    private readonly double[]?[] _directions = new double[memory + 1][];
    private readonly double[]?[] _images = new double[memory + 1][];
    private readonly double[] _curvatures = new double[memory + 1];
    private int _steps;

    /// <summary>Where the caller puts the preconditioned residual before each step.</summary>
    public double[] Direction => _directions[_steps % _directions.Length] ??= Pages.Uninitialised<double>(size);

    /// <summary>Forgets the directions, to begin another solve in the same memory.</summary>
    public void Restart() => _steps = 0;

    /// <summary>
    /// Improves the solution and its residual. Returns pᵀA p for the direction p, or with weights ‖A p‖².
    /// </summary>
    public double Step(SparseMatrix matrix, double[] solution, double[] residual) =>
        Step((direction, image) => matrix.MultiplyAdd(null, 1, direction, image, workers), solution, residual);

    /// <summary>The same step, with a function that writes A p for p.</summary>
    public double Step(Action<double[], double[]> multiply, double[] solution, double[] residual)
    {
        var slot = _steps % _directions.Length;
        var direction = Direction;
        var image = _images[slot] ??= Pages.Uninitialised<double>(size);
        var tests = weights is null ? _directions : _images;
        multiply(direction, image);
        for (var step = Math.Max(0, _steps - memory); step < _steps; step++)
        {
            var earlier = step % _directions.Length;
            var overlap = Vectors.Dot(tests[earlier]!, image, workers, weights) / _curvatures[earlier];
            Vectors.AddScaled(direction, -overlap, _directions[earlier]!, workers);
            Vectors.AddScaled(image, -overlap, _images[earlier]!, workers);
        }

        _curvatures[slot] = Vectors.Dot(tests[slot]!, image, workers, weights);
        var length = Vectors.Dot(tests[slot]!, residual, workers, weights) / _curvatures[slot];
        Vectors.AddScaled(solution, length, direction, workers);
        Vectors.AddScaled(residual, -length, image, workers);
        _steps++;
        return _curvatures[slot];
    }
}
