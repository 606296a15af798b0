using System.Runtime.CompilerServices;
using FormCompiler.Algebra;

namespace FormCompiler.LinearSolvers.Direct;

/// <summary>
/// Eliminates the candidates of a symmetric front, by halves so that nearly all the work is in large products.
/// </summary>
internal static unsafe class FrontCholesky
{
    /// <summary>Returns false on meeting a pivot that is not positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryEliminate(ref Front front, Workers workers)
    {
        if (!TryFactorise(in front, 0, front.Candidates, workers))
        {
            return false;
        }

        front.Pivots = front.Candidates;
        Update(in front, 0, front.Pivots, front.Size, workers);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryFactorise(in Front front, int first, int end, Workers workers)
    {
        if (end - first > DenseProduct.Padding)
        {
            var middle = DenseProduct.Halfway(first, end);
            if (!TryFactorise(in front, first, middle, workers))
            {
                return false;
            }

            Update(in front, first, middle, end, workers);
            return TryFactorise(in front, middle, end, workers);
        }

        for (var pivot = first; pivot < end; pivot++)
        {
            var diagonal = front.Matrix[(pivot * front.Stride) + pivot];
            if (!(diagonal > 0))
            {
                return false;
            }

            front.ScaleColumn(pivot, pivot, 1 / Math.Sqrt(diagonal));
            Update(in front, pivot, pivot + 1, end, workers);
        }

        return true;
    }

    /// <summary>Applies the pivots from first to next to the columns from next to end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Update(in Front front, int first, int next, int end, Workers workers) =>
        new DenseProduct(
            front.Matrix,
            front.Matrix,
            front.Matrix,
            front.Stride,
            firstRow: next,
            endRow: front.Size,
            firstColumn: next,
            endColumn: end,
            firstTerm: first,
            endTerm: next,
            isLower: true
        ).Subtract(workers);
}
