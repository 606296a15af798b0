using System.Runtime.CompilerServices;

namespace FormCompiler.LinearSolvers.Direct;

/// <summary>
/// Builds fronts, for one thread, from the scaled matrix and from what their children left.
/// A front lists its own positions, then those that its children delayed, then its border.
/// </summary>
internal sealed unsafe class FrontAssembler(
    AssemblyTree tree,
    Front[] fronts,
    SystemMatrix matrix,
    Scaling scaling,
    bool isSymmetric,
    FrontMemory memory
)
{
    // The index in the current front of each position that is in it.
    private readonly int[] _rowIndices = GC.AllocateUninitializedArray<int>(tree.Rows.Length);
    private readonly int[] _columnIndices = GC.AllocateUninitializedArray<int>(tree.Rows.Length);
    private int[] _targets = [];

    public FrontMemory Memory { get; } = memory;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Assemble(int index)
    {
        ref var front = ref fronts[index];
        front.Candidates = tree.PivotCount(index);
        for (var child = index - 1; child >= tree.FirstDescendant(index); child = tree.FirstDescendant(child) - 1)
        {
            front.Candidates += fronts[child].Candidates - fronts[child].Pivots;
        }

        front.Size = front.Candidates + tree.BorderSize(index);
        front.Allocate(isSymmetric, Memory);
        ListPositions(index, in front);
        AddEntries(tree.FirstPivot(index), tree.PivotCount(index), in front);
        for (var child = index - 1; child >= tree.FirstDescendant(index); child = tree.FirstDescendant(child) - 1)
        {
            AddRemainder(in fronts[child], in front);
            fronts[child].FreeMatrix(Memory);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListPositions(int index, in Front front)
    {
        var count = 0;
        for (int first = tree.FirstPivot(index), own = tree.PivotCount(index); count < own; count++)
        {
            front.Rows[count] = front.Columns[count] = first + count;
        }

        for (var child = index - 1; child >= tree.FirstDescendant(index); child = tree.FirstDescendant(child) - 1)
        {
            for (var delayed = fronts[child].Pivots; delayed < fronts[child].Candidates; delayed++, count++)
            {
                front.Rows[count] = fronts[child].Rows[delayed];
                front.Columns[count] = fronts[child].Columns[delayed];
            }
        }

        tree.CopyBorder(index, front.Rows + count);
        for (; count < front.Size; count++)
        {
            front.Columns[count] = front.Rows[count];
        }

        for (var local = 0; local < front.Size; local++)
        {
            _rowIndices[front.Rows[local]] = _columnIndices[front.Columns[local]] = local;
        }
    }

    /// <summary>Each entry of the matrix goes to the front that owns the earlier of its row and its column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEntries(int firstPivot, int count, in Front front)
    {
        var starts = matrix.Entries.RowStarts;
        var columns = matrix.Entries.Columns;
        var values = matrix.Entries.Values;
        var mirrored = matrix.Oriented(transpose: true).Values;
        var positions = tree.Positions;
        var rowScales = scaling.Rows;
        var columnScales = scaling.Columns;
        var stride = front.Stride;
        var sign = isSymmetric ? matrix.DiagonalSign : 1;
        for (var own = 0; own < count; own++)
        {
            var row = tree.Rows[firstPivot + own];
            var rowScale = rowScales[row];
            var columnScale = sign * columnScales[row];
            for (int entry = starts[row], end = starts[row + 1]; entry < end; entry++)
            {
                var other = columns[entry];
                if (positions[other] >= firstPivot + own)
                {
                    var local = _rowIndices[positions[other]];
                    front.Matrix[(own * stride) + local] = rowScales[other] * mirrored[entry] * columnScale;
                    if (!isSymmetric)
                    {
                        front.Matrix[(local * stride) + own] = rowScale * values[entry] * columnScales[other];
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRemainder(in Front child, in Front front)
    {
        if (_targets.Length < child.Size)
        {
            _targets = new int[2 * child.Size];
        }

        fixed (int* rows = _targets)
        {
            for (var row = child.Pivots; row < child.Size; row++)
            {
                rows[row] = _rowIndices[child.Rows[row]];
            }

            nint size = child.Size;
            nint childStride = child.Stride;
            nint stride = front.Stride;
            for (nint column = child.Pivots; column < size; column++)
            {
                var source = child.Matrix + (column * childStride);
                var target = front.Matrix + (_columnIndices[child.Columns[column]] * stride);
                for (var row = isSymmetric ? column : child.Pivots; row < size; row++)
                {
                    target[rows[row]] += source[row];
                }
            }
        }
    }
}
