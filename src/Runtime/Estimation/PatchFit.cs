using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FormCompiler.Elements;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>
/// The lifting step of the extrapolation, for one field: on the patch around a cell, the polynomial one degree higher whose dofs
/// best match the function's. It is fitted in the cell's own reference coordinates, so neither size, shape nor position matters.
/// </summary>
internal abstract class PatchFit
{
    private const int MostRings = 3;

    private readonly List<int> _vertices = [];
    private readonly int[] _vertexMarks,
        _dofMarks;
    private int _mark;

    protected PatchFit(FunctionSpace space, double[] coefficients, int field)
    {
        (Space, Coefficients, Blocks) = (
            space,
            coefficients,
            Array.FindAll(space.Element.Blocks, block => block.Field == field)
        );
        (Element, _vertexMarks, _dofMarks) = (
            space.Element.Elements[field],
            new int[space.Mesh.VertexCount],
            new int[space.DofCount]
        );
        Size = Element.Enriched.DofCount;

        // Polynomials of high degree are less independent on any patch.
        Fit = new LeastSquares(Size, Blocks.Length, smallestPivot: 0.02 * Math.Pow(0.25, Element.Degree));
    }

    protected FunctionSpace Space { get; }

    protected double[] Coefficients { get; }

    protected Block[] Blocks { get; }

    protected Element Element { get; }

    /// <summary>The number of dofs of the enriched element.</summary>
    protected int Size { get; }

    protected LeastSquares Fit { get; }

    /// <summary>Writes the enriched element's dofs on each of some cells: [cell, copy, dof].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Lift(ReadOnlySpan<int> cells, Span<double> lifted)
    {
        for (var first = 0; first < cells.Length; first += LeastSquares.Lanes)
        {
            // A patch that lacks full rank grows. If that never helps, as in a strip one cell thick, the fit leaves out what it cannot see.
            var pending = (1 << Math.Min(LeastSquares.Lanes, cells.Length - first)) - 1;
            for (var rings = 1; pending != 0; rings++)
            {
                Fit.Clear();
                for (var lane = 0; pending >> lane != 0; lane++)
                {
                    if ((pending >> lane & 1) == 1)
                    {
                        GatherPatch(cells[first + lane], rings);
                        WriteRows(cells[first + lane], CollectionsMarshal.AsSpan(_vertices), lane);
                    }
                }

                CompleteRows();
                Fit.Solve();
                for (var lane = 0; pending >> lane != 0; lane++)
                {
                    if ((pending >> lane & 1) == 1 && (Fit.HasFullRank(lane) || rings == MostRings))
                    {
                        Read(
                            cells[first + lane],
                            lane,
                            lifted.Slice((first + lane) * Blocks.Length * Size, Blocks.Length * Size)
                        );
                        pending &= ~(1 << lane);
                    }
                }
            }
        }
    }

    /// <summary>Writes one row of the fit for each dof of the patch, which is every cell that has one of the vertices.</summary>
    protected abstract void WriteRows(int cell, ReadOnlySpan<int> vertices, int lane);

    /// <summary>Does what is left to do to the rows, in all lanes at once.</summary>
    protected virtual void CompleteRows() { }

    protected abstract void Read(int cell, int lane, Span<double> lifted);

    /// <summary>True the first time that a dof is met in the current patch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool IsNew(int dof)
    {
        var isNew = _dofMarks[dof] != _mark;
        _dofMarks[dof] = _mark;
        return isNew;
    }

    // The first ring has the cell's own vertices, and each further one those of the patch so far.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherPatch(int cell, int rings)
    {
        _vertices.Clear();
        _mark++;
        AddVertices(cell);
        for (int ring = 1, next = 0; ring < rings; ring++)
        {
            for (var end = _vertices.Count; next < end; next++)
            {
                foreach (var neighbour in Space.Mesh.Topology.VertexCells[_vertices[next]])
                {
                    AddVertices(neighbour);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddVertices(int cell)
    {
        foreach (var vertex in Space.Mesh.Data.Cell(cell))
        {
            if (_vertexMarks[vertex] != _mark)
            {
                _vertexMarks[vertex] = _mark;
                _vertices.Add(vertex);
            }
        }
    }
}
