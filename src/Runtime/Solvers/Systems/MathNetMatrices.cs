using FormCompiler.Algebra;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Storage;

namespace FormCompiler.Solvers;

/// <summary>Converts between our square sparse matrices and those of MathNet.Numerics.</summary>
internal static class MathNetMatrices
{
    // Mirrored entries that differ by less than this share of the diagonal differ by the round-off of assembly.
    private const double Asymmetry = 1e-14;

    public static Matrix<double> Export(SparseMatrix matrix)
    {
        var storage = SparseCompressedRowMatrixStorage<double>.OfCompressedSparseRowFormat(
            matrix.RowCount,
            matrix.RowCount,
            matrix.Values.Length,
            matrix.RowStarts,
            matrix.Columns,
            matrix.Values
        );
        return Matrix<double>.Build.Sparse(storage);
    }

    /// <summary>A copy with the pattern that our solvers need: symmetric, and with the whole diagonal.</summary>
    public static SparseMatrix Import(Matrix<double> matrix)
    {
        var patterns = new List<int>[matrix.RowCount];
        for (var row = 0; row < patterns.Length; row++)
        {
            patterns[row] = [row];
        }

        foreach (var (row, column, _) in matrix.EnumerateIndexed(Zeros.AllowSkip))
        {
            patterns[row].Add(column);
            patterns[column].Add(row);
        }

        var starts = new int[patterns.Length + 1];
        var columns = new List<int>();
        var values = new List<double>();
        for (var row = 0; row < patterns.Length; row++)
        {
            foreach (var column in patterns[row].Distinct().Order())
            {
                columns.Add(column);
                values.Add(matrix.At(row, column));
            }

            starts[row + 1] = columns.Count;
        }

        return new SparseMatrix(patterns.Length, starts, [.. columns], [.. values]);
    }

    /// <summary>Whether the matrix is symmetric up to round-off.</summary>
    public static bool IsSymmetric(Matrix<double> matrix)
    {
        var scales = matrix.Diagonal().Map(entry => Math.Sqrt(Math.Abs(entry)));
        foreach (var (row, column, value) in matrix.EnumerateIndexed(Zeros.AllowSkip))
        {
            if (Math.Abs(value - matrix.At(column, row)) > Asymmetry * scales[row] * scales[column])
            {
                return false;
            }
        }

        return true;
    }
}
