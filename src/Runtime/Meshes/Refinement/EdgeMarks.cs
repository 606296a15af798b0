using System.Runtime.CompilerServices;
using FormCompiler.Elements;

namespace FormCompiler.Meshes;

/// <summary>
/// The edges that a refinement halves, and the order in which it does so: the longest first. Wherever a triangle has a
/// marked edge, its first edge is marked too, which keeps the shapes bounded (Plaza and Carey's skeleton refinement).
/// </summary>
internal sealed class EdgeMarks
{
    /// <summary>Lengths are compared in steps of about 0.01%, so that round-off does not decide between equal edges.</summary>
    private const int IgnoredBits = 40;

    /// <summary>An irrational factor, which keeps the lengths of regular meshes away from the borders of those steps.</summary>
    private const double Detuning = Math.E;

    /// <summary>Outranks every length.</summary>
    private const int Urgent = 1 << 28;

    private static readonly int[][][] TriangleEdges =
    [
        [],
        [
            [0, 1, 2],
        ],
        [
            [0, 1, 3],
            [0, 2, 4],
            [1, 2, 5],
            [3, 4, 5],
        ],
    ];

    private readonly int[] _cellEdges;
    private readonly int _edgesPerCell;
    private readonly int[] _communicator;
    private readonly bool[] _marks;

    public EdgeMarks(Mesh mesh, bool[] markedCells)
    {
        _cellEdges = mesh.Topology.CellEdges();
        _edgesPerCell = ReferenceCell.Entities(mesh.Dimension, 1).Length;
        _communicator = new int[mesh.Topology.Count(1)];
        _marks = new bool[_communicator.Length];
        Rank(mesh);
        Close(markedCells, TriangleEdges[mesh.Dimension - 1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsMarked(int cell, int localEdge) => _marks[_cellEdges[cell * _edgesPerCell + localEdge]];

    /// <summary>The cell's marked edges as a <see cref="BisectionPatterns"/> key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Sequence(int cell)
    {
        var edges = _cellEdges.AsSpan(cell * _edgesPerCell, _edgesPerCell);
        var sequence = 0;
        for (var local = 0; local < edges.Length; local++)
        {
            if (_marks[edges[local]])
            {
                var earlier = 0;
                foreach (var other in edges)
                {
                    earlier += _marks[other] & Priority(other) > Priority(edges[local]) ? 1 : 0;
                }

                sequence |= (local + 1) << (BisectionPatterns.BitsPerEdge * earlier);
            }
        }

        return sequence;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Priority(int edge) => ((long)_communicator[edge] << 32) + edge;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rank(Mesh mesh)
    {
        var (data, local) = (mesh.Data, ReferenceCell.Entities(mesh.Dimension, 1));
        var scale = Detuning / mesh.Bounds.Size.Dot(mesh.Bounds.Size);
        for (int cell = 0, slot = 0; slot < _cellEdges.Length; cell++)
        {
            var vertices = data.Cell(cell);
            foreach (var ends in local)
            {
                ref var rank = ref _communicator[_cellEdges[slot++]];
                if (rank == 0)
                {
                    var edge = data.Vertex(vertices[ends[1]]) - data.Vertex(vertices[ends[0]]);
                    rank = (int)(BitConverter.DoubleToInt64Bits(scale * edge.Dot(edge)) >> IgnoredBits);
                }
            }
        }

        foreach (var slot in mesh.IsCurved ? mesh.Curvature.Chords() : [])
        {
            _communicator[_cellEdges[slot]] |= Urgent;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Close(bool[] markedCells, int[][] triangles)
    {
        var pending = new Stack<int>();
        for (var cell = 0; cell < markedCells.Length; cell++)
        {
            foreach (var edge in markedCells[cell] ? _cellEdges.AsSpan(cell * _edgesPerCell, _edgesPerCell) : [])
            {
                Mark(edge, pending);
            }
        }

        if (pending.Count == _marks.Length)
        {
            return;
        }

        var edgeCells = Adjacency.Invert(_cellEdges, _edgesPerCell, _marks.Length);
        while (pending.TryPop(out var edge))
        {
            foreach (var cell in edgeCells[edge])
            {
                var edges = _cellEdges.AsSpan(cell * _edgesPerCell, _edgesPerCell);
                foreach (var triangle in markedCells[cell] ? [] : triangles)
                {
                    var (a, b, c) = (edges[triangle[0]], edges[triangle[1]], edges[triangle[2]]);
                    if (a == edge || b == edge || c == edge)
                    {
                        Mark((int)Math.Max(Priority(a), Math.Max(Priority(b), Priority(c))), pending);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Mark(int edge, Stack<int> pending)
    {
        if (!_marks[edge])
        {
            _marks[edge] = true;
            pending.Push(edge);
        }
    }
}
