using FormCompiler.Algebra;

namespace Benchmarks;

/// <summary>
/// Numbers that tell whether a peer assembled the same matrix, whatever the order of its dofs. A is the matrix without
/// its fixed dofs, and r holds the norms of A's rows. peers/harness.py computes the same.
/// </summary>
/// <param name="FreeDofs">The number of A's rows.</param>
/// <param name="Trace">The sum of A's diagonal.</param>
/// <param name="Norm">|r|, which is the Frobenius norm of A.</param>
/// <param name="ProductNorm">|A r|, which tells A from its transpose.</param>
/// <param name="QuadraticForm">r · A r, which changes with the sign of an equation.</param>
internal sealed record Fingerprint(int FreeDofs, double Trace, double Norm, double ProductNorm, double QuadraticForm)
{
    /// <summary>The rows and columns of the fixed dofs must be zero off the diagonal.</summary>
    public static Fingerprint Of(SparseMatrix matrix, int[] fixedDofs)
    {
        var freeDofs = Enumerable.Range(0, matrix.RowCount).Except(fixedDofs).ToArray();
        var rowNorms = new double[matrix.RowCount];
        var trace = 0.0;
        foreach (var row in freeDofs)
        {
            var squares = 0.0;
            for (var entry = matrix.RowStarts[row]; entry < matrix.RowStarts[row + 1]; entry++)
            {
                var value = matrix.Values[entry];
                squares += value * value;
                if (matrix.Columns[entry] == row)
                {
                    trace += value;
                }
            }

            rowNorms[row] = Math.Sqrt(squares);
        }

        var product = new double[matrix.RowCount];
        matrix.Multiply(rowNorms, product);
        return new Fingerprint(
            freeDofs.Length,
            trace,
            Vectors.Norm(rowNorms),
            Vectors.Norm(product),
            Vectors.Dot(rowNorms, product)
        );
    }
}
