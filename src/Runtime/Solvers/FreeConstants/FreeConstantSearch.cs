using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Elements;
using FormCompiler.Processes;
using FormCompiler.Spaces;

namespace FormCompiler.Solvers;

/// <summary>
/// Finds the blocks whose constants a matrix maps to zero: those over whose columns every row sums to round-off. On a
/// regular mesh a whole row can cancel, so the rows of its neighbours in the same block set the scale too.
/// </summary>
internal static class FreeConstantSearch
{
    // A row sum this small beside its terms is round-off.
    private const double Negligible = 1e-13;

    /// <summary>The indices of those blocks, for a matrix with its conditions imposed.</summary>
    public static int[] FindBlocks(
        FunctionSpace space,
        FixedDofs fixedDofs,
        SparseMatrix matrix,
        Communicator communicator
    )
    {
        var free = new List<int>();
        foreach (var block in space.Element.Blocks)
        {
            var hasConstants = block.Element.IsNodal && block.Element.Family != ElementFamily.Real;
            if (!hasConstants || Array.Exists(fixedDofs.Dofs, dof => space.DofBlocks[dof] == block.Index))
            {
                continue;
            }

            var isFree =
                communicator.Count == 1
                    ? IsFree(space.DofBlocks, block.Index, matrix)
                    : IsFreeOverRanks(space.DofBlocks, block.Index, matrix, communicator);
            if (isFree)
            {
                free.Add(block.Index);
            }
        }

        return [.. free];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsFree(int[] blocks, int block, SparseMatrix matrix)
    {
        var isUsed = false;
        for (var row = 0; row < matrix.RowCount; row++)
        {
            var (sum, size) = RowSum(blocks, block, matrix, row);
            isUsed |= size > 0;
            var cancels = Math.Abs(sum) <= Negligible * size;
            if (!cancels && !IsSmallBesideNeighbour(sum, blocks, block, matrix, row))
            {
                return false;
            }
        }

        return isUsed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsSmallBesideNeighbour(double sum, int[] blocks, int block, SparseMatrix matrix, int row)
    {
        foreach (var neighbour in ColumnsOf(matrix, row))
        {
            if (
                blocks[neighbour] == blocks[row]
                && Math.Abs(sum) <= Negligible * RowSum(blocks, block, matrix, neighbour).Size
            )
            {
                return true;
            }
        }

        return false;
    }

    // No rank sees the whole of a row that it shares, so none can stop at the first row that fails.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsFreeOverRanks(int[] blocks, int block, SparseMatrix matrix, Communicator communicator)
    {
        var sums = new double[blocks.Length];
        var sizes = new double[blocks.Length];
        for (var row = 0; row < blocks.Length; row++)
        {
            (sums[row], sizes[row]) = RowSum(blocks, block, matrix, row);
        }

        communicator.Sum(sums);
        communicator.Sum(sizes);
        var scales = new double[blocks.Length];
        for (var row = 0; row < blocks.Length; row++)
        {
            foreach (var neighbour in ColumnsOf(matrix, row))
            {
                if (blocks[neighbour] == blocks[row])
                {
                    scales[row] = Math.Max(scales[row], sizes[neighbour]);
                }
            }
        }

        communicator.Sum(scales);
        var isUsed = sizes.AsSpan().ContainsAnyExcept(0);
        return isUsed && Enumerable.Range(0, blocks.Length).All(row => Math.Abs(sums[row]) <= Negligible * scales[row]);
    }

    private static ReadOnlySpan<int> ColumnsOf(SparseMatrix matrix, int row) =>
        matrix.Columns.AsSpan(matrix.RowStarts[row]..matrix.RowStarts[row + 1]);

    /// <summary>The sum of a row over the columns of a block, and the sum of those entries' magnitudes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Sum, double Size) RowSum(int[] blocks, int block, SparseMatrix matrix, int row)
    {
        var sum = 0.0;
        var size = 0.0;
        for (var entry = matrix.RowStarts[row]; entry < matrix.RowStarts[row + 1]; entry++)
        {
            var value = blocks[matrix.Columns[entry]] == block ? matrix.Values[entry] : 0;
            sum += value;
            size += Math.Abs(value);
        }

        return (sum, size);
    }
}
