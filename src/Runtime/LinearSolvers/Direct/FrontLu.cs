using System.Numerics;
using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using Numerics = System.Numerics;

namespace FormCompiler.LinearSolvers.Direct;

/// <summary>
/// Eliminates what it can of a front's candidates, with threshold pivoting. A pivot must lie in a candidate row and be
/// at least the threshold times the largest entry of its column. Columns without one are delayed. L stays in the matrix
/// and U moves to its transpose.
/// </summary>
internal unsafe struct FrontLu(Front front, double threshold, Workers workers)
{
    private const double SmallestThreshold = 1e-13;
    private const double Relaxation = 0.01;
    private const int SpareDelays = 16;

    private readonly double* _matrix = front.Matrix;
    private readonly double* _transposed = front.Transposed;
    private readonly nint _stride = front.Stride;
    private double _threshold = threshold;

    /// <summary>
    /// More delayed columns than the border has rows would be dependent if their candidate entries were zero, and would
    /// make every front above larger. So the threshold is lowered for them. Returns false if even that leaves too many.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryEliminate(out int pivots)
    {
        var border = front.Size - front.Candidates;
        var mostDelays = border == 0 ? 0 : (2 * border) + SpareDelays;
        pivots = 0;
        while (pivots < front.Candidates)
        {
            // A column that failed may pass once later pivots have changed it.
            var before = pivots;
            pivots = Factorise(pivots, front.Candidates);
            if (pivots > before)
            {
                continue;
            }

            if (front.Candidates - pivots <= mostDelays)
            {
                break;
            }

            _threshold *= Relaxation;
            if (_threshold < SmallestThreshold)
            {
                return false;
            }
        }

        Update(0, pivots, front.Candidates, front.Size);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Swap(double* one, double* other, nint step, int count)
    {
        for (; count > 0; count--, one += step, other += step)
        {
            (*one, *other) = (*other, *one);
        }
    }

    /// <summary>
    /// Returns the end of the pivots found in a range of columns. The columns that failed follow them, and are up to
    /// date.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Factorise(int first, int end)
    {
        if (end - first <= DenseProduct.Padding)
        {
            return FactoriseNarrow(first, end);
        }

        var middle = DenseProduct.Halfway(first, end);
        var next = Factorise(first, middle);
        Update(first, next, middle, end);
        var failed = middle - next;
        for (var index = 0; index < Math.Min(failed, end - middle); index++)
        {
            SwapCandidates(next + index, end - 1 - index, next);
        }

        var last = Factorise(next, end - failed);
        Update(next, last, end - failed, end);
        return last;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FactoriseNarrow(int pivot, int end)
    {
        for (var untried = end; pivot < untried; )
        {
            var row = ChooseRow(pivot);
            if (row < 0)
            {
                SwapCandidates(pivot, --untried, pivot);
                continue;
            }

            SwapRows(pivot, row);
            for (var column = pivot; column < end; column++)
            {
                _transposed[(pivot * _stride) + column] = _matrix[(column * _stride) + pivot];
            }

            front.ScaleColumn(pivot, pivot + 1, 1 / _matrix[(pivot * _stride) + pivot]);
            new DenseProduct(
                _matrix,
                _matrix,
                _transposed,
                _stride,
                firstRow: pivot + 1,
                endRow: front.Size,
                firstColumn: pivot + 1,
                endColumn: end,
                firstTerm: pivot,
                endTerm: pivot + 1
            ).Subtract(workers);
            pivot++;
        }

        return pivot;
    }

    /// <summary>
    /// The diagonal if it is not much smaller than the best candidate, or −1 if no candidate will do.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ChooseRow(int pivot)
    {
        var column = _matrix + (pivot * _stride);
        var largest = 0.0;
        var maxima = Vector<double>.Zero;
        var row = pivot;
        for (; (row & (Vector<double>.Count - 1)) != 0; row++)
        {
            largest = double.MaxNative(largest, Math.Abs(column[row]));
        }

        for (; row < front.Size; row += Vector<double>.Count)
        {
            maxima = Numerics.Vector.MaxNative(maxima, Numerics.Vector.Abs(Numerics.Vector.Load(column + row)));
        }

        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            largest = double.MaxNative(largest, maxima[lane]);
        }

        var best = pivot;
        if (Math.Abs(column[pivot]) < Math.Sqrt(_threshold) * largest)
        {
            for (row = pivot + 1; row < front.Candidates; row++)
            {
                best = Math.Abs(column[row]) > Math.Abs(column[best]) ? row : best;
            }
        }

        // A zero column stays zero. Any tiny pivot in it leads the test for singularity to the null vector.
        const double Tiny = 1e-40;
        if (largest < Tiny)
        {
            column[best] = Tiny;
        }

        return Math.Abs(column[best]) >= _threshold * largest ? best : -1;
    }

    /// <summary>Applies the pivots from first to next to a range of columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update(int first, int next, int firstColumn, int endColumn)
    {
        if (first == next || firstColumn == endColumn)
        {
            return;
        }

        for (var block = first; block < next; block += DenseProduct.Padding)
        {
            var count = Math.Min(DenseProduct.Padding, next - block);
            for (var column = firstColumn; column < endColumn; column++)
            {
                var source = _matrix + (column * _stride) + block;
                var target = _transposed + (block * _stride) + column;
                for (var index = 0; index < count; index++, target += _stride)
                {
                    *target = source[index];
                }
            }
        }

        Substitute(first, next, firstColumn, endColumn);
        new DenseProduct(
            _matrix,
            _matrix,
            _transposed,
            _stride,
            firstRow: next,
            endRow: front.Size,
            firstColumn,
            endColumn,
            firstTerm: first,
            endTerm: next
        ).Subtract(workers);
    }

    /// <summary>Solves for a block of U with the unit triangle of the pivots from first to end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Substitute(int first, int end, int firstColumn, int endColumn)
    {
        while (end - first > 1)
        {
            var middle = end - first > DenseProduct.Padding ? DenseProduct.Halfway(first, end) : first + 1;
            Substitute(first, middle, firstColumn, endColumn);
            new DenseProduct(
                _transposed,
                _transposed,
                _matrix,
                _stride,
                firstRow: firstColumn,
                endRow: endColumn,
                firstColumn: middle,
                endColumn: end,
                firstTerm: first,
                endTerm: middle
            ).Subtract(workers);
            first = middle;
        }
    }

    /// <summary>Swaps two columns, and their rows too so that diagonal entries stay on the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SwapCandidates(int one, int other, int pivots)
    {
        Swap(_matrix + (one * _stride), _matrix + (other * _stride), 1, front.Size);
        Swap(_transposed + one, _transposed + other, _stride, pivots);
        (front.Columns[one], front.Columns[other]) = (front.Columns[other], front.Columns[one]);
        SwapRows(one, other);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SwapRows(int one, int other)
    {
        if (one != other)
        {
            Swap(_matrix + one, _matrix + other, _stride, front.Size);
            (front.Rows[one], front.Rows[other]) = (front.Rows[other], front.Rows[one]);
        }
    }
}
