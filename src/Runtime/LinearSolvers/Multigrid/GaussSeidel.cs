using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using FormCompiler.Algebra;

namespace FormCompiler.LinearSolvers.Multigrid;

/// <summary>
/// Gauss–Seidel sweeps in an order that lets threads share them. The rows are halved a few times, and each row belongs
/// to the smallest part that also holds its last column. Parts of one depth then touch none of each other's rows, so
/// they may be swept at once.
/// </summary>
internal sealed unsafe class GaussSeidel
{
    private const int MostHalvings = 4;
    private const int LeastEntriesPerPart = 1 << 16;

    private const int RowsAhead = 12;

    private readonly int _halvings;

    // Part p has the rows order[partStarts[p]..partStarts[p + 1]]. Its halves are 2p and 2p + 1, and part 1 is the
    // whole.
    private readonly int[] _order;
    private readonly int[] _partStarts;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public GaussSeidel(SparseMatrix pattern)
    {
        _halvings = Math.Min(MostHalvings, BitOperations.Log2((uint)(pattern.RowStarts[^1] / LeastEntriesPerPart)));
        _order = new int[pattern.RowCount];
        _partStarts = new int[(2 << _halvings) + 1];
        var parts = new byte[_order.Length];
        var leavesPerRow = (1 << _halvings) / (_order.Length + 1.0);
        for (var row = 0; row < _order.Length; row++)
        {
            var own = (int)(row * leavesPerRow);
            var last = (int)(pattern.Columns[pattern.RowStarts[row + 1] - 1] * leavesPerRow);
            // The smallest part that holds both leaves is as many halvings up as their numbers have differing bits.
            var halvingsUp = 32 - BitOperations.LeadingZeroCount((uint)(own ^ last));
            parts[row] = (byte)(((1 << _halvings) + own) >> halvingsUp);
            _partStarts[parts[row] + 1]++;
        }

        RowWriter.Accumulate(_partStarts);
        var next = (int[])_partStarts.Clone();
        for (var row = 0; row < _order.Length; row++)
        {
            _order[next[parts[row]]++] = row;
        }
    }

    /// <summary>The backward sweep is the forward one reversed, so a cycle with one of each is symmetric.</summary>
    public void Sweep(
        SparseMatrix matrix,
        double[] diagonal,
        double[] rightSide,
        double[] solution,
        bool isForward,
        Workers workers
    )
    {
        for (var stage = 0; stage <= _halvings; stage++)
        {
            var parts = 1 << (isForward ? _halvings - stage : stage);
            workers.For(parts, (piece, _) =>
                SweepPart(matrix, diagonal, rightSide, solution, parts + piece, isForward)
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SweepPart(
        SparseMatrix matrix,
        double[] diagonal,
        double[] rightSide,
        double[] solution,
        int part,
        bool isForward
    )
    {
        nint step = isForward ? 1 : -1;
        nint index = isForward ? _partStarts[part] : _partStarts[part + 1] - 1;
        fixed (
            double* values = matrix.Values,
                x = solution,
                b = rightSide,
                pivots = diagonal
        )
        fixed (
            int* starts = matrix.RowStarts,
                columns = matrix.Columns,
                rows = _order
        )
        {
            for (var left = _partStarts[part + 1] - _partStarts[part]; left > 0; left--, index += step)
            {
                nint row = rows[index];
                if (Sse.IsSupported && left > RowsAhead)
                {
                    // The processor's own prefetching loses track of rows that are skipped or taken backwards.
                    nint ahead = starts[rows[index + (RowsAhead * step)]];
                    Sse.Prefetch0(columns + ahead);
                    Sse.Prefetch0(columns + ahead + 16);
                    Sse.Prefetch0(values + ahead);
                    Sse.Prefetch0(values + ahead + 8);
                    Sse.Prefetch0(values + ahead + 16);
                    Sse.Prefetch0(values + ahead + 24);
                }

                // The next row waits for this one, but need not wait for the division.
                var reciprocal = 1 / pivots[row];
                x[row] +=
                    reciprocal * (b[row] - SparseProducts.RowProduct(values, columns, starts[row], starts[row + 1], x));
            }
        }
    }
}
