using System.Runtime.CompilerServices;

namespace FormCompiler.LinearSolvers.Multigrid;

/// <summary>Sums sparse rows in a dense array, and lists the columns that it touches.</summary>
internal sealed unsafe class RowAccumulator(int columnCount)
{
    private readonly double[] _sums = new double[columnCount];
    private readonly byte[] _isListed = new byte[columnCount];
    private readonly int[] _listed = GC.AllocateUninitializedArray<int>(columnCount + 1);
    private int _count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int column, double value)
    {
        _sums[column] += value;
        _listed[_count] = column;
        _count += 1 - _isListed[column];
        _isListed[column] = 1;
    }

    /// <summary>
    /// Adds the factor times the entries from first to end. It has no branch to mispredict but its loop's.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double factor, int* columns, double* values, nint first, nint end)
    {
        var totals = _sums;
        var flags = _isListed;
        var list = _listed;
        var length = _count;
        for (; first < end; first++)
        {
            var column = columns[first];
            totals[column] += factor * values[first];
            list[length] = column;
            length += 1 - flags[column];
            flags[column] = 1;
        }

        _count = length;
    }

    /// <summary>
    /// Ends the row. The caller must <see cref="Take"/> each of its columns before adding to the next.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> EndRow()
    {
        var columns = new Span<int>(_listed, 0, _count);
        _count = 0;
        return columns;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Take(int column)
    {
        var sum = _sums[column];
        _sums[column] = 0;
        _isListed[column] = 0;
        return sum;
    }
}
