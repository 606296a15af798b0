using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Numerics = System.Numerics;

namespace FormCompiler.Estimation;

/// <summary>
/// Small least-squares problems, one per SIMD lane, by modified Gram-Schmidt. A column that depends on those before it is left out,
/// and its coefficient is zero.
/// </summary>
internal sealed class LeastSquares(int unknowns, int rightSides, double smallestPivot)
{
    private readonly int _width = unknowns + rightSides;
    private readonly Vector<double>[] _triangle = new Vector<double>[unknowns * (unknowns + rightSides)];
    private readonly Vector<double>[] _lengths = new Vector<double>[unknowns];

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
    public double Coefficient(int unknown, int rightSide, int lane) =>
        MemoryMarshal.Cast<Vector<double>, double>(_triangle)[(unknown * _width + unknowns + rightSide) * Lanes + lane];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve()
    {
        var (width, size) = (_width, RowCount * _width);
        ref var matrix = ref MemoryMarshal.GetArrayDataReference(_matrix);
        Array.Clear(_lengths);
        for (var row = 0; row < size; row += width)
        {
            for (var column = 0; column < unknowns; column++)
            {
                _lengths[column] += Unsafe.Add(ref matrix, row + column) * Unsafe.Add(ref matrix, row + column);
            }
        }

        // The columns stay unnormalised, so the triangle has a unit diagonal.
        _isFullRank = Vector<double>.One;
        for (var column = 0; column < unknowns; column++)
        {
            ref var factors = ref _triangle[column * width];
            Project(ref matrix, column, size, width, ref factors);
            var square = Unsafe.Add(ref factors, column);
            var isIndependent = Numerics.Vector.GreaterThan<double>(
                square,
                smallestPivot * smallestPivot * _lengths[column]
            );
            var reciprocal = isIndependent & (Vector<double>.One / square);
            _isFullRank &= isIndependent;
            for (var later = column + 1; later < width; later++)
            {
                var factor = Unsafe.Add(ref factors, later) *= reciprocal;
                for (var row = 0; row < size && column < unknowns - 1; row += width)
                {
                    Unsafe.Add(ref matrix, row + later) -= factor * Unsafe.Add(ref matrix, row + column);
                }
            }
        }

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

    // The products of a column with itself and with those after it. Three at a time hide the latency of the sums.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Project(ref Vector<double> matrix, int column, int size, int width, ref Vector<double> products)
    {
        for (var first = column; first < width; first += 3)
        {
            var (second, third) = (Math.Min(first + 1, width - 1), Math.Min(first + 2, width - 1));
            Vector<double> a = default,
                b = default,
                c = default;
            for (var row = 0; row < size; row += width)
            {
                var entry = Unsafe.Add(ref matrix, row + column);
                a += entry * Unsafe.Add(ref matrix, row + first);
                b += entry * Unsafe.Add(ref matrix, row + second);
                c += entry * Unsafe.Add(ref matrix, row + third);
            }

            (Unsafe.Add(ref products, first), Unsafe.Add(ref products, second), Unsafe.Add(ref products, third)) = (
                a,
                b,
                c
            );
        }
    }
}
