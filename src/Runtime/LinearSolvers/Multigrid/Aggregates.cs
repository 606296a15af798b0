using System.Runtime.CompilerServices;
using FormCompiler.Algebra;

namespace FormCompiler.LinearSolvers.Multigrid;

/// <summary>
/// Groups of strongly coupled rows. The strength of a coupling is ∓aᵢⱼ / √|aᵢᵢ aⱼⱼ|, and it is strong for a row if it
/// is near that row's strongest. Aggregates grow along couplings that are strong for both rows, so they follow
/// anisotropy and never join two stiff regions through a soft one.
/// </summary>
internal sealed class Aggregates
{
    private const int AttachingRounds = 3;

    private readonly SparseMatrix _matrix;
    private readonly double[] _scales;
    private readonly double[] _cutOffs;
    private readonly double _sign;

    /// <param name="system">Its diagonal has one sign.</param>
    /// <param name="threshold">A coupling is strong from this share of the strongest in its row.</param>
    /// <param name="dominance">
    /// A row whose couplings add up to no more than this share of its diagonal joins no aggregate.
    /// </param>
    /// <param name="workers">The threads.</param>
    public Aggregates(SystemMatrix system, double threshold, double dominance, Workers workers)
    {
        _matrix = system.Entries;
        _scales = system.Scales;
        _sign = -system.DiagonalSign;
        _cutOffs = Pages.Uninitialised<double>(system.Size);
        OfRow = Pages.Uninitialised<int>(system.Size);
        _matrix.ForRows(workers, (first, end, _) => FindCutOffs(first, end, threshold, dominance));
        GrowFromRoots();
        for (var round = 1; round <= AttachingRounds; round++)
        {
            var isAnyWaiting = Attach(isLastRound: round == AttachingRounds);
            if (!isAnyWaiting)
            {
                break;
            }
        }
    }

    public int Count { get; private set; }

    /// <summary>
    /// The aggregate of each row, or −1 for a row that its diagonal dominates, which the smoother alone takes care of.
    /// </summary>
    public int[] OfRow { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsStrong(int row, int entry) => Strength(row, entry) > _cutOffs[row];

    /// <summary>The strength of a coupling. That of a diagonal entry is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Strength(int row, int entry) =>
        _sign * _scales[row] * _matrix.Values[entry] * _scales[_matrix.Columns[entry]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsMutual(int row, int entry) =>
        Strength(row, entry) > double.MaxNative(_cutOffs[row], _cutOffs[_matrix.Columns[entry]]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindCutOffs(int first, int end, double threshold, double dominance)
    {
        for (var row = first; row < end; row++)
        {
            double strongest = 0;
            double total = 0;
            for (int entry = _matrix.RowStarts[row], last = _matrix.RowStarts[row + 1]; entry < last; entry++)
            {
                strongest = double.MaxNative(strongest, Strength(row, entry));
                total += double.MaxNative(_sign * _matrix.Values[entry], 0);
            }

            var isCoupled = total * _scales[row] * _scales[row] > dominance;
            _cutOffs[row] = isCoupled ? threshold * strongest : double.PositiveInfinity;
            OfRow[row] = -1;
        }
    }

    /// <summary>A row that has strong neighbours, all of them free, makes an aggregate with them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GrowFromRoots()
    {
        var starts = _matrix.RowStarts;
        var columns = _matrix.Columns;
        var owners = OfRow;
        for (var row = 0; row < owners.Length; row++)
        {
            var isFree = owners[row] < 0;
            for (var entry = starts[row]; isFree && entry < starts[row + 1]; entry++)
            {
                isFree = owners[columns[entry]] < 0 || !IsMutual(row, entry);
            }

            for (var entry = starts[row]; isFree && entry < starts[row + 1]; entry++)
            {
                if (IsMutual(row, entry))
                {
                    owners[row] = owners[columns[entry]] = Count;
                }
            }

            Count += owners[row] == Count ? 1 : 0;
        }
    }

    /// <summary>
    /// Free rows join the strongest of their strong neighbours that had an aggregate before. Returns whether any must
    /// wait.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Attach(bool isLastRound)
    {
        var starts = _matrix.RowStarts;
        var columns = _matrix.Columns;
        var taken = (int[])OfRow.Clone();
        var isAnyWaiting = false;
        for (var row = 0; row < taken.Length; row++)
        {
            var strongest = _cutOffs[row];
            if (taken[row] >= 0 || double.IsInfinity(strongest))
            {
                continue;
            }

            for (var entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                if (taken[columns[entry]] >= 0 && Strength(row, entry) > strongest)
                {
                    strongest = Strength(row, entry);
                    OfRow[row] = taken[columns[entry]];
                }
            }

            isAnyWaiting |= OfRow[row] < 0;
            if (OfRow[row] < 0 && isLastRound)
            {
                OfRow[row] = Count++;
            }
        }

        return isAnyWaiting;
    }
}
