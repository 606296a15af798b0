using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Numerics = System.Numerics;

namespace FormCompiler.Estimation;

/// <summary>
/// Small least-squares problems, one per SIMD lane, by modified Gram-Schmidt. A column that depends on those before it
/// is left out, and its coefficient is zero.
/// </summary>
/// <param name="unknowns">The number of columns.</param>
/// <param name="rightSides">The number of right sides, which share the matrix.</param>
/// <param name="smallestPivot">The share of its length that an independent column keeps when orthogonalised.</param>
internal sealed class LeastSquares(int unknowns, int rightSides, double smallestPivot)
{
    private readonly int _width = unknowns + rightSides;

    // The factor R with a unit diagonal, beside the projected right sides, which become the solutions: [row, column].
    private readonly Vector<double>[] _triangle = new Vector<double>[unknowns * (unknowns + rightSides)];
    private readonly Vector<double>[] _squaredLengths = new Vector<double>[unknowns];

    // [row, column], the right sides last.
    private Vector<double>[] _matrix = [];
    private Vector<double> _isFullRank;

    public static int Lanes => Vector<double>.Count;

    public int RowCount { get; private set; }

    public void Clear()
    {
        _matrix.AsSpan(0, RowCount * _width).Clear();
        RowCount = 0;
    }

    /// <summary>One row of every problem, zero until it is written: [column, lane].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row)
    {
        if ((row + 1) * _width > _matrix.Length)
        {
            Array.Resize(ref _matrix, 2 * (row + 1) * _width);
        }

        RowCount = Math.Max(RowCount, row + 1);
        return MemoryMarshal.Cast<Vector<double>, double>(_matrix.AsSpan(row * _width, _width));
    }

    public bool HasFullRank(int lane) => _isFullRank[lane] != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Coefficient(int unknown, int rightSide, int lane)
    {
        var entry = unknown * _width + unknowns + rightSide;
        return MemoryMarshal.Cast<Vector<double>, double>(_triangle)[entry * Lanes + lane];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve()
    {
        MeasureColumns();
        _isFullRank = Vector<double>.One;
        for (var column = 0; column < unknowns; column++)
        {
            Eliminate(column);
        }

        SubstituteBack();
    }

    /// <summary>
    /// The products of a column with itself and those after it. Three at a time hide the sums' latency.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Project(ref Vector<double> matrix, int column, int size, int width, ref Vector<double> products)
    {
        for (var first = column; first < width; first += 3)
        {
            var second = Math.Min(first + 1, width - 1);
            var third = Math.Min(first + 2, width - 1);
            var withFirst = Vector<double>.Zero;
            var withSecond = Vector<double>.Zero;
            var withThird = Vector<double>.Zero;
            for (var row = 0; row < size; row += width)
            {
                var entry = Unsafe.Add(ref matrix, row + column);
                withFirst += entry * Unsafe.Add(ref matrix, row + first);
                withSecond += entry * Unsafe.Add(ref matrix, row + second);
                withThird += entry * Unsafe.Add(ref matrix, row + third);
            }

            Unsafe.Add(ref products, first) = withFirst;
            Unsafe.Add(ref products, second) = withSecond;
            Unsafe.Add(ref products, third) = withThird;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MeasureColumns()
    {
        ref var matrix = ref MemoryMarshal.GetArrayDataReference(_matrix);
        var size = RowCount * _width;
        Array.Clear(_squaredLengths);
        for (var row = 0; row < size; row += _width)
        {
            for (var column = 0; column < unknowns; column++)
            {
                var entry = Unsafe.Add(ref matrix, row + column);
                _squaredLengths[column] += entry * entry;
            }
        }
    }

    /// <summary>Takes a column out of all later ones. It stays unnormalised, which gives R its unit diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Eliminate(int column)
    {
        var width = _width;
        var size = RowCount * width;
        ref var matrix = ref MemoryMarshal.GetArrayDataReference(_matrix);
        ref var factors = ref _triangle[column * width];
        Project(ref matrix, column, size, width, ref factors);
        var square = Unsafe.Add(ref factors, column);
        var least = smallestPivot * smallestPivot * _squaredLengths[column];
        var isIndependent = Numerics.Vector.GreaterThan<double>(square, least);
        var reciprocal = isIndependent & (Vector<double>.One / square);
        _isFullRank &= isIndependent;
        for (var later = column + 1; later < width; later++)
        {
            Unsafe.Add(ref factors, later) *= reciprocal;
        }

        // After the last column, nobody reads what is left of the right sides.
        if (column == unknowns - 1)
        {
            return;
        }

        for (var later = column + 1; later < width; later++)
        {
            var factor = Unsafe.Add(ref factors, later);
            for (var row = 0; row < size; row += width)
            {
                Unsafe.Add(ref matrix, row + later) -= factor * Unsafe.Add(ref matrix, row + column);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SubstituteBack()
    {
        var width = _width;
        for (var side = unknowns; side < width; side++)
        {
            for (var row = unknowns - 2; row >= 0; row--)
            {
                for (var column = row + 1; column < unknowns; column++)
                {
                    _triangle[row * width + side] -= _triangle[row * width + column] * _triangle[column * width + side];
                }
            }
        }
    }
}
