using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Spaces;

namespace FormCompiler.Assembly;

/// <summary>Builds the pattern of a space's matrices, node by node: a node is known by its first dof, and all its rows are alike.</summary>
internal sealed class Sparsity
{
    private const int RowsPerPiece = 1024;

    private readonly FunctionSpace _space;
    private readonly bool[]? _ownedCells;
    private readonly int[] _firstDofs;
    private readonly int[] _nodeSizes;

    // For each node, the cells whose dofs it couples to.
    private readonly int[] _cellStarts;
    private readonly int[] _cells;

    private Sparsity(FunctionSpace space, bool[]? ownedCells, IReadOnlyList<CellSet> facetPairs)
    {
        (_space, _ownedCells, _firstDofs) = (
            space,
            ownedCells,
            Array.ConvertAll(space.Element.Nodes, node => node.FirstDof)
        );
        (_nodeSizes, _cellStarts) = (new int[space.DofCount], new int[space.DofCount + 2]);
        Link(facetPairs, null);
        for (var dof = 2; dof < _cellStarts.Length; dof++)
        {
            _cellStarts[dof] += _cellStarts[dof - 1];
        }

        Link(facetPairs, _cells = Pages.Uninitialised<int>(_cellStarts[^1]));
    }

    /// <summary>A matrix of zeros that couples the dofs within each owned cell, and across the given interior facets.</summary>
    public static SparseMatrix Create(
        FunctionSpace space,
        bool[]? ownedCells,
        IReadOnlyList<CellSet> facetPairs,
        Workers workers
    )
    {
        var (sparsity, size) = (new Sparsity(space, ownedCells, facetPairs), space.DofCount);
        var (starts, pieces, marks) = (
            new int[size + 1],
            new int[(size + RowsPerPiece - 1) / RowsPerPiece][],
            new Scratch?[workers.Count]
        );
        workers.ForRanges(size, RowsPerPiece, (start, end, worker) =>
            pieces[start / RowsPerPiece] = sparsity.FindNeighbours(
                start,
                end,
                marks[worker] ??= new Scratch(new int[size]),
                starts
            )
        );

        var total = 0L;
        for (var row = 1; row <= size; row++)
        {
            starts[row] =
                (total += starts[row]) <= Array.MaxLength
                    ? (int)total
                    : throw new SolveException(
                        $"A matrix of {size} rows would have more than 2³¹ entries. Use a coarser mesh or a lower degree, or set MaxDofs."
                    );
        }

        var columns = Pages.Uninitialised<int>(starts[size]);
        workers.ForRanges(size, RowsPerPiece, (start, end, _) =>
            sparsity.Expand(start, end, pieces[start / RowsPerPiece], starts, columns)
        );
        return new SparseMatrix(size, starts, columns, Pages.Zeros(columns.Length));
    }

    // The first pass counts, the second fills.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Link(IReadOnlyList<CellSet> facetPairs, int[]? cells)
    {
        var sizes = Array.ConvertAll(_space.Element.Nodes, node => _space.Element.NodeSizes[node.Dimension]);
        for (var cell = 0; cell < _space.Mesh.CellCount; cell++)
        {
            if (_ownedCells?[cell] != false)
            {
                Link(cell, cell, sizes, cells);
            }
        }

        foreach (var group in facetPairs)
        {
            for (var item = 0; item < group.Cells.Length; item++)
            {
                Link(group.Cells[item], group.MinusCells![item], sizes, cells);
                Link(group.MinusCells[item], group.Cells[item], sizes, cells);
                if (_ownedCells?[group.MinusCells[item]] == false)
                {
                    Link(group.MinusCells[item], group.MinusCells[item], sizes, cells);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(int cell, int other, int[] sizes, int[]? cells)
    {
        var dofs = _space.DofsOf(cell);
        for (var local = 0; local < _firstDofs.Length; local++)
        {
            var node = dofs[_firstDofs[local]];
            if (cells is null)
            {
                _cellStarts[node + 2]++;
                _nodeSizes[node] = sizes[local];
            }
            else
            {
                cells[_cellStarts[node + 1]++] = other;
            }
        }
    }

    // Lists the ascending neighbours of each node that begins in the range, and notes the lengths of its rows.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe int[] FindNeighbours(int start, int end, Scratch scratch, int[] lengths)
    {
        var (count, firstDofs, total) = (_space.Element.DofCount, _firstDofs, 0);
        var most = (_cellStarts[end] - _cellStarts[start]) * firstDofs.Length + CountingSearch.Overrun;
        scratch.Found =
            scratch.Found.Length < most ? GC.AllocateUninitializedArray<int>(most + most / 4) : scratch.Found;
        fixed (
            int* cellDofs = _space.CellDofs,
                seen = scratch.Seen,
                found = scratch.Found
        )
        {
            for (var node = start; node < end; node++)
            {
                var (first, length) = (total, 0);
                foreach (var cell in _cells.AsSpan(_cellStarts[node], _cellStarts[node + 1] - _cellStarts[node]))
                {
                    // No branch asks whether a neighbour is new, because the processor could not predict it.
                    foreach (var local in firstDofs)
                    {
                        var neighbour = found[total] = cellDofs[(long)cell * count + local];
                        total += seen[neighbour] != node + 1 ? 1 : 0;
                        seen[neighbour] = node + 1;
                    }
                }

                CountingSearch.Sort(found + first, total - first);
                for (var entry = first; entry < total; entry++)
                {
                    length += _nodeSizes[found[entry]];
                }

                for (var row = 1; row <= _nodeSizes[node]; row++)
                {
                    lengths[node + row] = length;
                }
            }
        }

        return scratch.Found[..total];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(int start, int end, int[] neighbours, int[] starts, int[] columns)
    {
        for (int node = start, next = 0; node < end; node++)
        {
            for (var entry = starts[node]; _nodeSizes[node] > 0 && entry < starts[node + 1]; next++)
            {
                for (var offset = 0; offset < _nodeSizes[neighbours[next]]; offset++)
                {
                    columns[entry++] = neighbours[next] + offset;
                }
            }

            for (var row = node + 1; row < node + _nodeSizes[node]; row++)
            {
                Array.Copy(columns, starts[node], columns, starts[row], starts[node + 1] - starts[node]);
            }
        }
    }

    /// <summary>One thread's marks, by which it knows a neighbour that it has met, and its list of those found.</summary>
    private sealed record Scratch(int[] Seen)
    {
        public int[] Found { get; set; } = [];
    }
}
