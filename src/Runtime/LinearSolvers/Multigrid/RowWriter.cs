using System.Buffers;
using System.Runtime.CompilerServices;
using FormCompiler.Algebra;

namespace FormCompiler.LinearSolvers.Multigrid;

/// <summary>Collects consecutive rows of a sparse matrix whose pattern is not known beforehand.</summary>
internal sealed class RowWriter
{
    private const int WorkPerPiece = 1 << 16;
    private const int FirstCapacity = 1 << 12;
    private const int LongestInsertionSort = 32;

    private readonly int[] _rowStarts;
    private int[] _columns = ArrayPool<int>.Shared.Rent(FirstCapacity);
    private double[] _values = ArrayPool<double>.Shared.Rent(FirstCapacity);
    private int _count;

    private RowWriter(int[] rowStarts, RowAccumulator row, int worker)
    {
        _rowStarts = rowStarts;
        Row = row;
        Worker = worker;
    }

    /// <summary>The row being written.</summary>
    public RowAccumulator Row { get; }

    public int Worker { get; }

    /// <summary>
    /// Calls write(first, end, writer) for ranges of rows. The work is the number of entries that all calls read.
    /// </summary>
    public static SparseMatrix Build(
        int rowCount,
        int columnCount,
        int work,
        Workers workers,
        Action<int, int, RowWriter> write
    )
    {
        var size = (rowCount / ((work / WorkPerPiece) + 1)) + 1;
        var starts = new int[rowCount + 1];
        var writers = new RowWriter[(rowCount / size) + 1];
        var rows = new RowAccumulator?[workers.Count];
        workers.ForRanges(rowCount, size, (first, end, worker) =>
        {
            var accumulator = rows[worker] ??= new RowAccumulator(columnCount);
            writers[first / size] = new RowWriter(starts, accumulator, worker);
            write(first, end, writers[first / size]);
        });
        Accumulate(starts);
        var matrix = new SparseMatrix(
            columnCount,
            starts,
            Pages.Uninitialised<int>(starts[^1]),
            Pages.Uninitialised<double>(starts[^1])
        );
        workers.ForRanges(rowCount, size, (first, _, _) =>
            writers[first / size].MoveTo(matrix.Columns, matrix.Values, starts[first])
        );
        return matrix;
    }

    /// <summary>Turns the lengths of rows, each stored after its row's place, into their starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Accumulate(int[] starts)
    {
        for (var row = 1; row < starts.Length; row++)
        {
            starts[row] = checked(starts[row] + starts[row - 1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Finish(int row)
    {
        var touched = Row.EndRow();
        if (_count + touched.Length > _columns.Length)
        {
            Grow(_count + Math.Max(_count, touched.Length));
        }

        Sort(touched);
        foreach (var column in touched)
        {
            _columns[_count] = column;
            _values[_count++] = Row.Take(column);
        }

        _rowStarts[row + 1] = touched.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Sort(Span<int> items)
    {
        if (items.Length > LongestInsertionSort)
        {
            items.Sort();
            return;
        }

        for (var next = 1; next < items.Length; next++)
        {
            var item = items[next];
            var place = next;
            for (; place > 0 && items[place - 1] > item; place--)
            {
                items[place] = items[place - 1];
            }

            items[place] = item;
        }
    }

    private void Grow(int capacity)
    {
        var moreColumns = ArrayPool<int>.Shared.Rent(capacity);
        var moreValues = ArrayPool<double>.Shared.Rent(capacity);
        MoveTo(moreColumns, moreValues, 0);
        _columns = moreColumns;
        _values = moreValues;
    }

    private void MoveTo(int[] targetColumns, double[] targetValues, int start)
    {
        Array.Copy(_columns, 0, targetColumns, start, _count);
        Array.Copy(_values, 0, targetValues, start, _count);
        ArrayPool<int>.Shared.Return(_columns);
        ArrayPool<double>.Shared.Return(_values);
    }
}
