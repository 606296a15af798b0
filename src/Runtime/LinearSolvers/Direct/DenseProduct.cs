using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FormCompiler.Algebra;

namespace FormCompiler.LinearSolvers.Direct;

/// <summary>
/// C[i, j] −= Σₖ A[i, k] B[j, k] over ranges of i, j and k. The three matrices are stored by columns with one stride,
/// a multiple of <see cref="Padding"/>, and B may be read up to that many entries beyond its end.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct DenseProduct(
    double* c,
    double* a,
    double* b,
    nint stride,
    int firstRow,
    int endRow,
    int firstColumn,
    int endColumn,
    int firstTerm,
    int endTerm,
    bool isLower = false
)
{
    public const int Padding = 8;

    /// <summary>
    /// A block of A with this many rows and <see cref="BlockDepth"/> columns stays in the second-level cache.
    /// </summary>
    public const int BlockRows = 192;

    public const int BlockDepth = 256;

    private const long LeastSharedWork = 1 << 22;

    public readonly double* C = c;
    public readonly double* A = a;
    public readonly double* B = b;
    public readonly nint Stride = stride;
    public readonly int FirstRow = firstRow;
    public readonly int EndRow = endRow;
    public readonly int FirstColumn = firstColumn;
    public readonly int EndColumn = endColumn;
    public readonly int FirstTerm = firstTerm;
    public readonly int EndTerm = endTerm;

    /// <summary>Only entries on and below the diagonal matter. Some just above it are changed too.</summary>
    public readonly bool IsLower = isLower;

    /// <summary>The middle of a range of columns, rounded up to a multiple of the padding from its start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Halfway(int first, int end) => first + ((((end - first) / 2) + Padding - 1) & -Padding);

    /// <summary>Each entry is summed in the same order however many threads there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Subtract(Workers workers)
    {
        var work = (long)(EndRow - FirstRow) * (EndColumn - FirstColumn) * (EndTerm - FirstTerm);
        if (work >= LeastSharedWork)
        {
            Share(this, workers);
            return;
        }

        for (var row = FirstRow & -Padding; work > 0 && row < EndRow; row += BlockRows)
        {
            SubtractBlock(row);
        }
    }

    // From the bottom up, because the lower blocks of a triangle are the longer ones.
    private static void Share(DenseProduct product, Workers workers)
    {
        var top = product.FirstRow & -Padding;
        var blocks = (product.EndRow - top + BlockRows - 1) / BlockRows;
        workers.For(blocks, (piece, _) => product.SubtractBlock(top + ((blocks - 1 - piece) * BlockRows)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SubtractBlock(int row)
    {
        if (Simd.IsWide)
        {
            ProductKernel<WideSimd, Vector512<double>>.SubtractBlock(in this, row);
        }
        else
        {
            ProductKernel<NativeSimd, Vector<double>>.SubtractBlock(in this, row);
        }
    }
}
