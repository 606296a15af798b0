using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FormCompiler.Elements;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>
/// The lifting step of the extrapolation, for one field: on the patch around a cell, the polynomial one degree higher
/// whose dofs best match the function's. It is fitted in the cell's own reference coordinates, so neither size, shape
/// nor position matters. One thread at a time may use an instance.
/// </summary>
internal abstract class PatchFit
{
    // A patch that lacks full rank grows up to this many rings of cells. If that never helps, as in a strip one cell
    // thick, the fit leaves out what it cannot see.
    private const int MostRings = 3;

    // The smallest pivot that counts is the first of these, times the second for each degree: polynomials of high
    // degree are less independent on any patch.
    private const double SmallestPivot = 0.02;
    private const double PivotLossPerDegree = 0.25;

    private readonly List<int> _vertices = [];

    // For each vertex and each dof, the number of the last patch that met it.
    private readonly int[] _vertexPatches;
    private readonly int[] _dofPatches;
    private int _patch;

    protected PatchFit(FunctionSpace space, double[] coefficients, int field)
    {
        Space = space;
        Coefficients = coefficients;
        Blocks = Array.FindAll(space.Element.Blocks, block => block.Field == field);
        Element = space.Element.Elements[field];
        Size = Element.Enriched.DofCount;
        Fit = new LeastSquares(Size, Blocks.Length, SmallestPivot * Math.Pow(PivotLossPerDegree, Element.Degree));
        _vertexPatches = new int[space.Mesh.VertexCount];
        _dofPatches = new int[space.DofCount];
    }

    protected FunctionSpace Space { get; }

    protected double[] Coefficients { get; }

    /// <summary>The field's copies of its element. Each is one right side of the fit.</summary>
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
            var count = Math.Min(LeastSquares.Lanes, cells.Length - first);
            LiftInLanes(cells.Slice(first, count), lifted[(first * Blocks.Length * Size)..]);
        }
    }

    /// <summary>Writes one row of the fit for each dof of the patch: the cells that have one of the vertices.</summary>
    protected abstract void WriteRows(int cell, ReadOnlySpan<int> vertices, int lane);

    /// <summary>Does what is left to do to the rows, in all lanes at once.</summary>
    protected virtual void CompleteRows() { }

    /// <summary>Turns a lane's solved fit into the cell's enriched dofs: [copy, dof].</summary>
    protected abstract void Read(int cell, int lane, Span<double> lifted);

    /// <summary>True the first time that a dof is met in the current patch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool IsNew(int dof)
    {
        var isNew = _dofPatches[dof] != _patch;
        _dofPatches[dof] = _patch;
        return isNew;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LiftInLanes(ReadOnlySpan<int> cells, Span<double> lifted)
    {
        var perCell = Blocks.Length * Size;
        Span<bool> isDone = stackalloc bool[cells.Length];
        for (var rings = 1; isDone.Contains(false); rings++)
        {
            Fit.Clear();
            for (var lane = 0; lane < cells.Length; lane++)
            {
                if (!isDone[lane])
                {
                    GatherPatch(cells[lane], rings);
                    WriteRows(cells[lane], CollectionsMarshal.AsSpan(_vertices), lane);
                }
            }

            CompleteRows();
            Fit.Solve();
            for (var lane = 0; lane < cells.Length; lane++)
            {
                if (!isDone[lane] && (Fit.HasFullRank(lane) || rings == MostRings))
                {
                    Read(cells[lane], lane, lifted.Slice(lane * perCell, perCell));
                    isDone[lane] = true;
                }
            }
        }
    }

    // The first ring has the cell's own vertices, and each further one those of the patch so far.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherPatch(int cell, int rings)
    {
        _vertices.Clear();
        _patch++;
        AddVertices(cell);
        var start = 0;
        for (var ring = 1; ring < rings; ring++)
        {
            var end = _vertices.Count;
            for (var index = start; index < end; index++)
            {
                foreach (var neighbour in Space.Mesh.Topology.VertexCells[_vertices[index]])
                {
                    AddVertices(neighbour);
                }
            }

            start = end;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddVertices(int cell)
    {
        foreach (var vertex in Space.Mesh.Data.Cell(cell))
        {
            if (_vertexPatches[vertex] != _patch)
            {
                _vertexPatches[vertex] = _patch;
                _vertices.Add(vertex);
            }
        }
    }
}
