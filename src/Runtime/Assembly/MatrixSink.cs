using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Kernels;
using FormCompiler.Spaces;

namespace FormCompiler.Assembly;

/// <summary>
/// Adds element matrices to a sparse matrix. The dofs of a node are consecutive and their rows have one pattern, so a search
/// is needed only for each pair of nodes. The places found can be kept for the next assembly.
/// </summary>
internal sealed unsafe class MatrixSink : Sink
{
    private const int MostPlacesKept = 1 << 25;

    // A tetrahedron has 15 entities, and the real numbers make one more node.
    private const int MostNodes = 16;

    private readonly FunctionSpace _space;
    private readonly int[] _firstDofs;

    // [cell, row node, column node]: where the column node begins in the row, valid once the cell is known.
    private readonly int[]? _places;
    private readonly bool[]? _isKnown;

    public MatrixSink(FunctionSpace space, SparseMatrix matrix, bool isReused)
        : base(new Arguments(space.Element.Basis, space.Element.Basis))
    {
        (_space, Matrix, _firstDofs) = (space, matrix, Array.ConvertAll(space.Element.Nodes, node => node.FirstDof));
        var places = (long)space.Mesh.CellCount * _firstDofs.Length * _firstDofs.Length;
        if (isReused && places <= MostPlacesKept)
        {
            (_places, _isKnown) = (Pages.Uninitialised<int>((int)places), new bool[space.Mesh.CellCount]);
        }
    }

    /// <summary>This rank's term of the sum: the rows of other ranks' cells are empty.</summary>
    public SparseMatrix Matrix { get; }

    public override double[][] Targets => [];

    [MethodImpl(Hot)]
    [SkipLocalsInit]
    public override void Add(Batch batch)
    {
        var (count, pairs, sides) = (
            _space.Element.DofCount,
            _firstDofs.Length * _firstDofs.Length,
            batch.Plan.Placement.Sides
        );
        var found = stackalloc int[pairs + CountingSearch.Overrun];
        fixed (
            int* cellDofs = _space.CellDofs,
                entries = batch.Plan.Entries,
                kept = _places,
                starts = Matrix.RowStarts
        )
        fixed (LocalDof* locals = _space.Element.Dofs)
        fixed (double* values = Matrix.Values)
        {
            for (var lane = 0; lane < batch.Count; lane++)
            {
                for (var pair = 0; pair < sides * sides; pair++)
                {
                    var (rowSide, columnSide) = (pair >> 1, pair & 1);
                    var cell = batch.Cells[rowSide * Simd.Lanes + lane];
                    var rows = cellDofs + (long)cell * count;
                    var keeps = kept is not null && rowSide == columnSide;
                    var places = keeps ? kept + (long)cell * pairs : found;
                    if (!keeps || !_isKnown![cell])
                    {
                        Find(rows, cellDofs + (long)batch.Cells[columnSide * Simd.Lanes + lane] * count, found);
                        if (keeps)
                        {
                            new Span<int>(found, pairs).CopyTo(new Span<int>(places, pairs));
                            _isKnown![cell] = true;
                        }
                    }

                    Scatter(
                        values,
                        starts,
                        rows,
                        places,
                        locals,
                        entries + (rowSide * sides * count + columnSide) * count,
                        sides * count,
                        batch.Slots + lane
                    );
                }
            }
        }
    }

    [MethodImpl(Hot)]
    private void Scatter(
        double* values,
        int* starts,
        int* rows,
        int* places,
        LocalDof* locals,
        int* entries,
        int stride,
        double* slots
    )
    {
        var (count, nodes) = (_space.Element.DofCount, _firstDofs.Length);
        for (var i = 0; i < count; i++, entries += stride)
        {
            var row = values + starts[rows[i]];
            var place = places + locals[i].Node * nodes;
            for (var j = 0; j < count; j++)
            {
                row[place[locals[j].Node] + locals[j].Offset] += slots[(long)entries[j] * Simd.Lanes];
            }
        }
    }

    [MethodImpl(Hot)]
    [SkipLocalsInit]
    private void Find(int* rows, int* columns, int* places)
    {
        var (starts, firstDofs) = (Matrix.RowStarts, _firstDofs);
        var wanted = stackalloc int[MostNodes];
        for (var node = 0; node < firstDofs.Length; node++)
        {
            wanted[node] = columns[firstDofs[node]];
        }

        fixed (int* all = Matrix.Columns)
        {
            foreach (var local in firstDofs)
            {
                var (start, end) = (starts[rows[local]], starts[rows[local] + 1]);
                CountingSearch.InSorted(all + start, end - start, wanted, firstDofs.Length, places);
                places += firstDofs.Length;
            }
        }
    }
}
