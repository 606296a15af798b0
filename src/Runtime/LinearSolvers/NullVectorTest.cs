using System.Runtime.CompilerServices;
using FormCompiler.Algebra;

namespace FormCompiler.LinearSolvers;

/// <summary>
/// Tells a singular matrix from an ill-conditioned one. For the left and right vectors y and z of the smallest singular
/// value, yᵀA z is set against what rounding the entries of A could make of it.
/// </summary>
internal static class NullVectorTest
{
    private const double RoundOff = 4e-16;

    // The null vector of a saddle point meets only a zero block, so yᵀA z is second order in the round-off and
    // |y|ᵀ|A||z| first order. That of a regular mixed fourth-order problem is as small in norm, but does not come from
    // cancellation.
    private const double Cancellation = 1e-12;
    private const double SquaredRoundOff = 1e-26;

    /// <summary>
    /// Whether y and z are null vectors to working precision, and the row in which z peaks. The scales equilibrate A.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool AreNull(
        SparseMatrix matrix,
        double[] rowScales,
        double[] columnScales,
        double[] left,
        double[] right,
        out int peakRow
    )
    {
        var starts = matrix.RowStarts;
        var columns = matrix.Columns;
        var values = matrix.Values;
        double product = 0;
        double magnitude = 0;
        double leftNorm = 0;
        double rightNorm = 0;
        double peak = 0;
        peakRow = -1;
        for (var row = 0; row < matrix.RowCount; row++)
        {
            double sum = 0;
            double absoluteSum = 0;
            for (var entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                var term = values[entry] * right[columns[entry]];
                sum += term;
                absoluteSum += Math.Abs(term);
            }

            var y = left[row] / rowScales[row];
            var z = Math.Abs(right[row] / columnScales[row]);
            product += left[row] * sum;
            magnitude += Math.Abs(left[row]) * absoluteSum;
            leftNorm += y * y;
            rightNorm += z * z;
            if (z > peak)
            {
                peak = z;
                peakRow = row;
            }
        }

        product = Math.Abs(product);
        var norm = Math.Max(magnitude, Math.Sqrt(leftNorm) * Math.Sqrt(rightNorm));
        var isAboveRoundOff = product > RoundOff * norm;
        var isSmallWithoutCancelling = product > Cancellation * magnitude && product > SquaredRoundOff * norm;
        return !isAboveRoundOff && !isSmallWithoutCancelling;
    }

    /// <summary>
    /// A right side, of magnitude 1 once scaled, to which no null vector is orthogonal. It is zero in uncoupled rows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Probe(bool[] isCoupled, double[] rowScales)
    {
        var probe = new double[isCoupled.Length];
        for (var row = 0; row < probe.Length; row++)
        {
            probe[row] = isCoupled[row] ? ((2 * Vectors.Noise(row)) - 0.5) / rowScales[row] : 0;
        }

        return probe;
    }

    /// <summary>
    /// Turns a solution into the next right side of inverse iteration, and returns the largest scaled entry that it
    /// had.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double ToRightSide(double[] solution, double[] scales)
    {
        var largest = 0.0;
        for (var row = 0; row < solution.Length; row++)
        {
            solution[row] /= scales[row];
            largest = Math.Max(largest, Math.Abs(solution[row]));
        }

        for (var row = 0; row < solution.Length; row++)
        {
            solution[row] /= largest * scales[row];
        }

        return largest;
    }
}
