using System.Runtime.CompilerServices;

namespace FormCompiler.Solvers.Linear.Multigrid;

/// <summary>Sums sparse rows in a dense array, and lists the columns that it touches.</summary>
internal sealed unsafe class RowAccumulator(int columnCount)
{
    private readonly double[] sums = new double[columnCount];
    private readonly byte[] isListed = new byte[columnCount];
    private readonly int[] listed = GC.AllocateUninitializedArray<int>(columnCount + 1);
    private int count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int column, double value)
    {
        sums[column] += value;
        listed[count] = column;
        count += 1 - isListed[column];
        isListed[column] = 1;
    }

    /// <summary>Adds the factor times the entries from first to end. It has no branch to mispredict but its loop's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double factor, int* columns, double* values, nint first, nint end)
    {
        var (totals, flags, list, length) = (sums, isListed, listed, count);
        for (; first < end; first++)
        {
            var column = columns[first];
            totals[column] += factor * values[first];
            list[length] = column;
            length += 1 - flags[column];
            flags[column] = 1;
        }

        count = length;
    }

    /// <summary>Ends the row. The caller must <see cref="Take"/> each of its columns before adding to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> EndRow()
    {
        var columns = new Span<int>(listed, 0, count);
        count = 0;
        return columns;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Take(int column)
    {
        var sum = sums[column];
        (sums[column], isListed[column]) = (0, 0);
        return sum;
    }
}
