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
    private int _rows;
    private Vector<double> _isFullRank;

    public static int Lanes => Vector<double>.Count;

    public void Clear()
    {
        _matrix.AsSpan(0, _rows * _width).Clear();
        _rows = 0;
    }

    /// <summary>One row of every problem, zero until it is written: [column, lane].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row)
    {
        if ((row + 1) * _width > _matrix.Length)
        {
            Array.Resize(ref _matrix, 2 * (row + 1) * _width);
        }

        _rows = Math.Max(_rows, row + 1);
        return MemoryMarshal.Cast<Vector<double>, double>(_matrix.AsSpan(row * _width, _width));
    }

    public bool HasFullRank(int lane) => _isFullRank[lane] != 0;

    public double Coefficient(int unknown, int rightSide, int lane) => MemoryMarshal.Cast<Vector<double>, double>(_triangle)[(unknown * _width + unknowns + rightSide) * Lanes + lane];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve()
    {
        var (width, size) = (_width, _rows * _width);
        ref var matrix = ref MemoryMarshal.GetArrayDataReference(_matrix);
        for (var column = 0; column < unknowns; column++)
        {
            _lengths[column] = Dot(ref matrix, column, column, size, width);
        }

        // The columns stay unnormalised, so the triangle has a unit diagonal.
        _isFullRank = Vector<double>.One;
        for (var column = 0; column < unknowns; column++)
        {
            var square = Dot(ref matrix, column, column, size, width);
            var isIndependent = Numerics.Vector.GreaterThan<double>(square, smallestPivot * smallestPivot * _lengths[column]);
            var reciprocal = isIndependent & (Vector<double>.One / square);
            _isFullRank &= isIndependent;
            for (var later = column + 1; later < width; later++)
            {
                var factor = _triangle[column * width + later] = Dot(ref matrix, column, later, size, width) * reciprocal;
                for (var row = 0; row < size; row += width)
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Dot(ref Vector<double> matrix, int a, int b, int size, int width)
    {
        var sum = Vector<double>.Zero;
        for (var row = 0; row < size; row += width)
        {
            sum += Unsafe.Add(ref matrix, row + a) * Unsafe.Add(ref matrix, row + b);
        }

        return sum;
    }
}
