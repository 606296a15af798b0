namespace FormCompiler.Algebra;

/// <summary>A matrix in compressed rows, with ascending columns in each row. Matrices may share a pattern.</summary>
internal sealed class SparseMatrix(int columnCount, int[] rowStarts, int[] columns, double[] values)
{
    public int RowCount => RowStarts.Length - 1;

    public int ColumnCount { get; } = columnCount;

    public int[] RowStarts { get; } = rowStarts;

    public int[] Columns { get; } = columns;

    public double[] Values { get; } = values;

    /// <summary>y = A x.</summary>
    public void Multiply(double[] x, double[] y)
    {
        for (var row = 0; row < RowCount; row++)
        {
            var sum = 0.0;
            for (var entry = RowStarts[row]; entry < RowStarts[row + 1]; entry++)
            {
                sum += Values[entry] * x[Columns[entry]];
            }

            y[row] = sum;
        }
    }

    /// <summary>y = Aᵀ x.</summary>
    public void MultiplyTransposed(double[] x, double[] y)
    {
        Array.Clear(y);
        for (var row = 0; row < RowCount; row++)
        {
            for (var entry = RowStarts[row]; entry < RowStarts[row + 1]; entry++)
            {
                y[Columns[entry]] += Values[entry] * x[row];
            }
        }
    }
}
