using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Kernels;
using FormCompiler.Spaces;

namespace FormCompiler.Assembly;

/// <summary>
/// Adds element matrices to a sparse matrix. The dofs of a node are consecutive and their rows have one pattern, so a
/// search is needed only for each pair of nodes. It finds a position: where in the row node's rows the column node
/// begins. Positions can be kept for the next assembly.
/// </summary>
internal sealed unsafe class MatrixSink : Sink
{
    // That many take 128 MB. A larger matrix is searched afresh each time.
    private const int MostPositionsKept = 1 << 25;

    // A tetrahedron has 15 entities, and the real numbers make one more node.
    private const int MostNodes = 16;

    private readonly FunctionSpace _space;

    // The first local dof of each node of a cell.
    private readonly int[] _firstDofs;

    // [cell, row node, column node], valid for the cells that are marked. Both are null if no positions are kept.
    private readonly int[]? _keptPositions;
    private readonly bool[]? _hasPositions;

    public MatrixSink(FunctionSpace space, SparseMatrix matrix, bool isReused)
        : base(new Arguments(space.Element.Basis, space.Element.Basis))
    {
        _space = space;
        _firstDofs = Array.ConvertAll(space.Element.Nodes, node => node.FirstDof);
        Matrix = matrix;
        var positionCount = (long)space.Mesh.CellCount * _firstDofs.Length * _firstDofs.Length;
        if (isReused && positionCount <= MostPositionsKept)
        {
            _keptPositions = Pages.Uninitialised<int>((int)positionCount);
            _hasPositions = new bool[space.Mesh.CellCount];
        }
    }

    /// <summary>This process's term of the sum: the rows of other processes' cells are empty.</summary>
    public SparseMatrix Matrix { get; }

    public override double[][] Targets => [];

    [MethodImpl(Hot)]
    [SkipLocalsInit]
    public override void Add(Batch batch)
    {
        var dofsPerCell = _space.Element.DofCount;
        var nodePairs = _firstDofs.Length * _firstDofs.Length;
        var sides = batch.Plan.Placement.Sides;
        var stride = sides * dofsPerCell;
        var found = stackalloc int[nodePairs + CountingSearch.Overrun];
        fixed (int* cellDofs = _space.CellDofs)
        fixed (int* entries = batch.Plan.Entries)
        fixed (int* kept = _keptPositions)
        fixed (int* rowStarts = Matrix.RowStarts)
        fixed (LocalDof* locals = _space.Element.Dofs)
        fixed (double* values = Matrix.Values)
        {
            for (var lane = 0; lane < batch.Count; lane++)
            {
                for (var rowSide = 0; rowSide < sides; rowSide++)
                {
                    var cell = batch.Cells[rowSide * Simd.Lanes + lane];
                    var rows = cellDofs + (long)cell * dofsPerCell;
                    for (var columnSide = 0; columnSide < sides; columnSide++)
                    {
                        var positions = found;
                        if (kept is not null && rowSide == columnSide)
                        {
                            positions = kept + (long)cell * nodePairs;
                            if (!_hasPositions![cell])
                            {
                                // The search writes past its end, where another thread's cell may have its positions.
                                FindPositions(rows, rows, found);
                                new Span<int>(found, nodePairs).CopyTo(new Span<int>(positions, nodePairs));
                                _hasPositions[cell] = true;
                            }
                        }
                        else
                        {
                            var columnCell = batch.Cells[columnSide * Simd.Lanes + lane];
                            FindPositions(rows, cellDofs + (long)columnCell * dofsPerCell, found);
                        }

                        var block = entries + (rowSide * stride + columnSide) * dofsPerCell;
                        Scatter(values, rowStarts, rows, positions, locals, block, stride, batch.Slots + lane);
                    }
                }
            }
        }
    }

    // Adds the block of one lane's element matrix that pairs two cells. The slot of its entry (i, j) is
    // entries[i * stride + j].
    [MethodImpl(Hot)]
    private void Scatter(
        double* values,
        int* rowStarts,
        int* rows,
        int* positions,
        LocalDof* locals,
        int* entries,
        int stride,
        double* slots
    )
    {
        var dofsPerCell = _space.Element.DofCount;
        var nodeCount = _firstDofs.Length;
        for (var i = 0; i < dofsPerCell; i++, entries += stride)
        {
            var row = values + rowStarts[rows[i]];
            var positionsInRow = positions + locals[i].Node * nodeCount;
            for (var j = 0; j < dofsPerCell; j++)
            {
                row[positionsInRow[locals[j].Node] + locals[j].Offset] += slots[(long)entries[j] * Simd.Lanes];
            }
        }
    }

    // Given the dofs of two cells, writes the positions as [row node, column node].
    [MethodImpl(Hot)]
    [SkipLocalsInit]
    private void FindPositions(int* rows, int* columns, int* positions)
    {
        var rowStarts = Matrix.RowStarts;
        var firstDofs = _firstDofs;
        var wanted = stackalloc int[MostNodes];
        for (var node = 0; node < firstDofs.Length; node++)
        {
            wanted[node] = columns[firstDofs[node]];
        }

        fixed (int* pattern = Matrix.Columns)
        {
            foreach (var local in firstDofs)
            {
                var start = rowStarts[rows[local]];
                var end = rowStarts[rows[local] + 1];
                CountingSearch.InSorted(pattern + start, end - start, wanted, firstDofs.Length, positions);
                positions += firstDofs.Length;
            }
        }
    }
}
