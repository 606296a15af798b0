using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FormCompiler.Algebra;
using FormCompiler.Spaces;

namespace FormCompiler.Assembly;

/// <summary>Builds the pattern of a space's matrices, node by node: a node is known by its first dof, and all its rows are alike.</summary>
internal sealed class Sparsity
{
    private const int RowsPerPiece = 4096;

    private readonly FunctionSpace _space;
    private readonly bool[]? _ownedCells;
    private readonly int[] _firstDofs;
    private readonly int[] _nodeSizes;

    // For each node, the cells whose dofs it couples to.
    private readonly int[] _cellStarts;
    private readonly int[] _cells;

    private Sparsity(FunctionSpace space, bool[]? ownedCells, IReadOnlyList<CellSet> facetPairs)
    {
        (_space, _ownedCells, _firstDofs) = (space, ownedCells, Array.ConvertAll(space.Element.Nodes, node => node.FirstDof));
        (_nodeSizes, _cellStarts) = (new int[space.DofCount], new int[space.DofCount + 2]);
        Link(facetPairs, null);
        for (var dof = 2; dof < _cellStarts.Length; dof++)
        {
            _cellStarts[dof] += _cellStarts[dof - 1];
        }

        Link(facetPairs, _cells = GC.AllocateUninitializedArray<int>(_cellStarts[^1]));
    }

    /// <summary>A matrix of zeros that couples the dofs within each owned cell, and across the given interior facets.</summary>
    public static SparseMatrix Create(FunctionSpace space, bool[]? ownedCells, IReadOnlyList<CellSet> facetPairs, Workers workers)
    {
        var (sparsity, size) = (new Sparsity(space, ownedCells, facetPairs), space.DofCount);
        var (starts, pieces, marks) = (new int[size + 1], new int[(size + RowsPerPiece - 1) / RowsPerPiece][], new (int[] Seen, List<int> Found)?[workers.Count]);
        workers.ForRanges(size, RowsPerPiece, (start, end, worker) =>
        {
            var (seen, found) = marks[worker] ??= (new int[size], []);
            pieces[start / RowsPerPiece] = sparsity.FindNeighbours(start, end, seen, found, starts);
        });

        var total = 0L;
        for (var row = 1; row <= size; row++)
        {
            starts[row] = (total += starts[row]) <= Array.MaxLength
                ? (int)total
                : throw new SolveException($"A matrix of {size} rows would have more than 2³¹ entries. Use a coarser mesh or a lower degree, or set MaxDofs.");
        }

        var columns = GC.AllocateUninitializedArray<int>(starts[size]);
        workers.ForRanges(size, RowsPerPiece, (start, end, _) => sparsity.Expand(start, end, pieces[start / RowsPerPiece], starts, columns));
        return new SparseMatrix(size, starts, columns, new double[columns.Length]);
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
    private int[] FindNeighbours(int start, int end, int[] seen, List<int> found, int[] lengths)
    {
        var (cellDofs, count, firstDofs) = (_space.CellDofs, _space.Element.DofCount, _firstDofs);
        found.Clear();
        for (var node = start; node < end; node++)
        {
            var (first, length) = (found.Count, 0);
            foreach (var cell in _cells.AsSpan(_cellStarts[node], _cellStarts[node + 1] - _cellStarts[node]))
            {
                foreach (var local in firstDofs)
                {
                    var neighbour = cellDofs[cell * count + local];
                    if (seen[neighbour] != node + 1)
                    {
                        seen[neighbour] = node + 1;
                        found.Add(neighbour);
                        length += _nodeSizes[neighbour];
                    }
                }
            }

            Sort(CollectionsMarshal.AsSpan(found)[first..]);
            lengths.AsSpan(node + 1, _nodeSizes[node]).Fill(length);
        }

        return [.. found];
    }

    // The cells met the dofs in order, so a short list is nearly sorted already.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sort(Span<int> nodes)
    {
        if (nodes.Length > 200)
        {
            nodes.Sort();
            return;
        }

        for (var next = 1; next < nodes.Length; next++)
        {
            var (node, position) = (nodes[next], next);
            for (; position > 0 && nodes[position - 1] > node; position--)
            {
                nodes[position] = nodes[position - 1];
            }

            nodes[position] = node;
        }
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
}
