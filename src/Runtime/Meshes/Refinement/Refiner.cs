using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Elements;

namespace FormCompiler.Meshes;

/// <summary>Divides the cells of a mesh at the midpoints of the marked edges. It knows nothing of shapes.</summary>
internal sealed class Refiner
{
    /// <summary>
    /// A triangle is obtuse when its longest side squared exceeds this share of the sum over its sides: beyond about
    /// 96°.
    /// </summary>
    private const double ObtuseShare = 0.5263;

    private readonly MeshData _coarse;

    /// <summary>[cell, local edge], numbered without periodicity.</summary>
    private readonly int[] _cellEdges;

    /// <summary>Each coarse cell's key of <see cref="BisectionPatterns"/>.</summary>
    private readonly int[] _patternKeys;

    /// <summary>The children of coarse cell i are the fine cells from entry i up to entry i + 1.</summary>
    private readonly int[] _childStarts;

    /// <summary>Plans the division. The urgent edges are those that <see cref="EdgeMarks"/> puts first.</summary>
    public Refiner(Mesh mesh, bool[] markedCells, IEnumerable<(int Cell, int LocalEdge)> urgentEdges, Division division)
    {
        _coarse = mesh.Data;
        _cellEdges = mesh.Topology.Unjoined.CellEdges();
        var marks = new EdgeMarks(mesh, markedCells, urgentEdges, division);
        _patternKeys = ChoosePatterns(marks);
        _childStarts = NumberChildren();
        Vertices = new FineVertices(mesh, _cellEdges, marks, _patternKeys);
    }

    public FineVertices Vertices { get; }

    /// <summary>The fine mesh, with its regions. A periodic one has yet to be aligned.</summary>
    public Refinement Refine()
    {
        var fine = new MeshData(_coarse.Dimension, Vertices.Coordinates(_coarse), DivideCells());
        var inheritance = new RegionInheritance(_coarse, fine, _childStarts, Vertices.Origins);
        var withRegions = inheritance.FineWithRegions();
        var parents = Parents();
        var maps = MapInheritance.Apply(_coarse, fine, parents, Vertices.Origins);
        return new Refinement(new Mesh(withRegions with { Maps = maps }), parents);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] ChoosePatterns(EdgeMarks marks)
    {
        var keys = new int[_coarse.CellCount];
        for (var cell = 0; cell < keys.Length; cell++)
        {
            var key = marks.KeyOf(cell);
            var isQuarteredTriangle = _coarse.Dimension == 2 && BisectionPatterns.HasThirdEdge(key);
            keys[cell] = isQuarteredTriangle && IsWorthCopying(cell, key) ? BisectionPatterns.FourSimilar : key;
        }

        return keys;
    }

    /// <summary>
    /// Whether a triangle is good enough to be cut into copies of itself. Bisection improves an obtuse one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsWorthCopying(int cell, int key)
    {
        var vertices = _coarse.Cell(cell);
        var a = _coarse.Vertex(vertices[0]);
        var b = _coarse.Vertex(vertices[1]);
        var c = _coarse.Vertex(vertices[2]);
        ReadOnlySpan<double> squares = [(b - a).Dot(b - a), (c - a).Dot(c - a), (c - b).Dot(c - b)];
        return squares[BisectionPatterns.FirstEdge(key)] < ObtuseShare * (squares[0] + squares[1] + squares[2]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] NumberChildren()
    {
        var starts = new int[_patternKeys.Length + 1];
        for (var cell = 0; cell < _patternKeys.Length; cell++)
        {
            var pattern = BisectionPatterns.Children(_coarse.Dimension, _patternKeys[cell]);
            starts[cell + 1] = starts[cell] + pattern.Length / _coarse.Corners;
            if (starts[cell + 1] > MeshData.MostCells)
            {
                throw new InvalidOperationException(
                    FormattableString.Invariant($"The refined mesh would have more than {MeshData.MostCells:N0} cells")
                        + ", which is the limit. Refine fewer cells."
                );
            }
        }

        return starts;
    }

    /// <summary>[fine cell, local vertex].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] DivideCells()
    {
        var corners = _coarse.Corners;
        var edgesPerCell = ReferenceCell.Entities(_coarse.Dimension, 1).Length;
        var atVertex = Vertices.AtVertex;
        var onEdge = Vertices.OnEdge;
        var cells = Pages.Uninitialised<int>(_childStarts[^1] * corners);

        // The fine vertices that a pattern refers to: the cell's corners, and then the midpoints of its edges.
        var points = new int[corners + edgesPerCell];
        var filled = 0;
        for (var cell = 0; cell < _patternKeys.Length; cell++)
        {
            for (var corner = 0; corner < corners; corner++)
            {
                points[corner] = atVertex[_coarse.Cells[cell * corners + corner]];
            }

            if (_patternKeys[cell] == BisectionPatterns.Undivided)
            {
                // The old vertices keep their order, so these are sorted already.
                for (var corner = 0; corner < corners; corner++)
                {
                    cells[filled] = points[corner];
                    filled++;
                }

                continue;
            }

            for (var local = 0; local < edgesPerCell; local++)
            {
                points[corners + local] = onEdge[_cellEdges[cell * edgesPerCell + local]];
            }

            foreach (var point in BisectionPatterns.Children(_coarse.Dimension, _patternKeys[cell]))
            {
                cells[filled] = points[point];
                filled++;
            }

            for (var child = _childStarts[cell]; child < _childStarts[cell + 1]; child++)
            {
                MeshData.Sort(cells.AsSpan(child * corners, corners));
            }
        }

        return cells;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Parents()
    {
        var parents = Pages.Uninitialised<int>(_childStarts[^1]);
        for (var cell = 0; cell < _patternKeys.Length; cell++)
        {
            for (var child = _childStarts[cell]; child < _childStarts[cell + 1]; child++)
            {
                parents[child] = cell;
            }
        }

        return parents;
    }
}
