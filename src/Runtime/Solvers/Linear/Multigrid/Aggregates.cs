using System.Runtime.CompilerServices;
using FormCompiler.Algebra;

namespace FormCompiler.Solvers.Linear.Multigrid;

/// <summary>
/// Groups of strongly coupled rows. The strength of a coupling is ∓aᵢⱼ / √|aᵢᵢ aⱼⱼ|, and a strong one is near the
/// strongest in its row, so aggregates follow anisotropy and do not cross jumps in a coefficient.
/// </summary>
internal sealed class Aggregates
{
    private readonly SparseMatrix matrix;
    private readonly double[] scales, cutOffs;
    private readonly double sign;

    /// <param name="system">Its diagonal has one sign.</param>
    /// <param name="threshold">A coupling is strong from this share of the strongest in its row.</param>
    /// <param name="workers">The threads.</param>
    public Aggregates(SystemMatrix system, double threshold, Workers workers)
    {
        (matrix, scales, sign) = (system.Entries, system.Scales, -system.DiagonalSign);
        (cutOffs, OfRow) = (new double[system.Size], new int[system.Size]);
        matrix.ForRows(workers, (first, end, _) => FindCutOffs(first, end, threshold));
        GrowFromRoots();
        AttachTheRest();
    }

    public int Count { get; private set; }

    /// <summary>−1 for a row without strong couplings, which the smoother alone takes care of.</summary>
    public int[] OfRow { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsStrong(int row, int entry) => Strength(entry) > cutOffs[row];

    /// <summary>Up to the scale of the row. That of a diagonal entry is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Strength(int entry) => sign * matrix.Values[entry] * scales[matrix.Columns[entry]];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindCutOffs(int first, int end, double threshold)
    {
        for (var row = first; row < end; row++)
        {
            var strongest = 0.0;
            for (int entry = matrix.RowStarts[row], last = matrix.RowStarts[row + 1]; entry < last; entry++)
            {
                strongest = double.MaxNative(strongest, Strength(entry));
            }

            (cutOffs[row], OfRow[row]) = (threshold * strongest, -1);
        }
    }

    /// <summary>A row whose strong neighbours are all free makes an aggregate with them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GrowFromRoots()
    {
        var (starts, columns, owners) = (matrix.RowStarts, matrix.Columns, OfRow);
        for (var row = 0; row < owners.Length; row++)
        {
            var isRoot = owners[row] < 0 && cutOffs[row] > 0;
            for (var entry = starts[row]; isRoot && entry < starts[row + 1]; entry++)
            {
                isRoot = owners[columns[entry]] < 0 || !IsStrong(row, entry);
            }

            if (!isRoot)
            {
                continue;
            }

            for (var entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                owners[columns[entry]] = IsStrong(row, entry) ? Count : owners[columns[entry]];
            }

            owners[row] = Count++;
        }
    }

    /// <summary>The other rows join their strongest neighbour among those that the roots took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AttachTheRest()
    {
        var (starts, columns, taken) = (matrix.RowStarts, matrix.Columns, (int[])OfRow.Clone());
        for (var row = 0; row < taken.Length; row++)
        {
            var strongest = 0.0;
            for (var entry = starts[row]; taken[row] < 0 && entry < starts[row + 1]; entry++)
            {
                if (taken[columns[entry]] >= 0 && Strength(entry) > strongest)
                {
                    (strongest, OfRow[row]) = (Strength(entry), taken[columns[entry]]);
                }
            }
        }
    }
}
