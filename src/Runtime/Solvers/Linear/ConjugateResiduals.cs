using FormCompiler.Algebra;

namespace FormCompiler.Solvers.Linear;

/// <summary>
/// The generalised conjugate residual method: each step minimises the weighted residual over a new direction and the
/// last few. Until it forgets one, its iterates are those of GMRES.
/// </summary>
internal sealed class ConjugateResiduals(SparseMatrix matrix, double[] weights, int memory, Workers workers)
{
    // Image = W A Direction. The images are orthogonal.
    private readonly List<(double[] Direction, double[] Image, double SquaredNorm)> history = [];
    private readonly double[] weighted = new double[matrix.RowCount];

    /// <summary>Improves the solution, given its residual and the preconditioner's correction for that.</summary>
    public void Step(double[] solution, double[] residual, double[] correction)
    {
        var (direction, image) = TakeVectors();
        correction.CopyTo(direction, 0);
        matrix.MultiplyAdd(null, 1, direction, image, workers);
        Vectors.Scale(image, weights, image);
        foreach (var earlier in history)
        {
            var overlap = Vectors.Dot(image, earlier.Image) / earlier.SquaredNorm;
            Vectors.Add(image, -overlap, earlier.Image, image);
            Vectors.Add(direction, -overlap, earlier.Direction, direction);
        }

        var squaredNorm = Vectors.Dot(image, image);
        if (squaredNorm > 0)
        {
            history.Add((direction, image, squaredNorm));
            Vectors.Scale(residual, weights, weighted);
            Vectors.Add(solution, Vectors.Dot(weighted, image) / squaredNorm, direction, solution);
        }
    }

    private (double[] Direction, double[] Image) TakeVectors()
    {
        if (history.Count <= memory)
        {
            return (new double[matrix.RowCount], new double[matrix.RowCount]);
        }

        var oldest = history[0];
        history.RemoveAt(0);
        return (oldest.Direction, oldest.Image);
    }
}
