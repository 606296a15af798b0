using FormCompiler.Elements;

namespace FormCompiler.Meshes;

/// <summary>
/// Finds where the true shapes put the midpoint of each edge on a curved region, and so how they bend the cells that
/// have such an edge.
/// </summary>
internal sealed class CurvedGeometry
{
    /// <summary>
    /// A midpoint that stays off its shape by more than this share of the edge shows that the surfaces at the edge do
    /// not meet.
    /// </summary>
    private const double MostMiss = 0.02;

    private readonly MeshData _data;
    private readonly int _edgesPerCell;

    /// <summary>[cell, local edge], numbered without periodicity.</summary>
    private readonly int[] _cellEdges;

    /// <summary>The cells with a vertex on a curved region.</summary>
    private readonly int[] _nearbyCells;

    private readonly Dictionary<int, CurvedCell> _cellsByNumber;

    public CurvedGeometry(MeshData data, Topology unjoined)
    {
        _data = data;
        _edgesPerCell = ReferenceCell.Entities(data.Dimension, 1).Length;
        _cellEdges = unjoined.CellEdges();
        var outlines = new Outlines(data, unjoined);
        foreach (var (shape, sides) in data.Curves)
        {
            foreach (var side in sides)
            {
                PlaceMidpoints(side, shape, outlines);
            }
        }

        Sides = new CurvedSides(data, unjoined);
        _nearbyCells = unjoined.CellsAround(Sides.Vertices);
        Cells = [.. _nearbyCells.Select(CurvedCellOf).OfType<CurvedCell>()];
        _cellsByNumber = Cells.ToDictionary(curved => curved.Cell);
    }

    public CurvedSides Sides { get; }

    /// <summary>
    /// The point on the shape that halves each curved edge, by the edge's number without periodicity.
    /// </summary>
    public Dictionary<int, Point> Midpoints { get; } = [];

    /// <summary>The cells with a curved edge, in ascending order.</summary>
    public CurvedCell[] Cells { get; }

    /// <summary>Null for a cell with no curved edge.</summary>
    public CurvedCell? FindCell(int cell) => _cellsByNumber.GetValueOrDefault(cell);

    /// <summary>
    /// The edges that leave a shape and return to it. A cell that has all its vertices on one shape has ever flatter
    /// children unless such an edge is halved first.
    /// </summary>
    public IEnumerable<(int Cell, int LocalEdge)> Chords()
    {
        foreach (var cell in _nearbyCells)
        {
            for (var local = 0; local < _edgesPerCell; local++)
            {
                var isCurved = Midpoints.ContainsKey(EdgeNumber(cell, local));
                if (!isCurved && Sides.HasBothEndsOnOneShape(_data.Edge(cell, local)))
                {
                    yield return (cell, local);
                }
            }
        }
    }

    private int EdgeNumber(int cell, int localEdge) => _cellEdges[cell * _edgesPerCell + localEdge];

    private void PlaceMidpoints(int side, Shape shape, Outlines outlines)
    {
        var cell = _data.CellOf(side);
        var opposite = _data.VertexOpposite(side);
        for (var local = 0; local < _edgesPerCell; local++)
        {
            var ends = _data.Edge(cell, local);
            if (ends.Contains(opposite))
            {
                continue;
            }

            var edge = EdgeNumber(cell, local);
            if (!Midpoints.TryGetValue(edge, out var midpoint))
            {
                midpoint = outlines.PlaceMidpoint(ends);
                Midpoints.Add(edge, midpoint);
            }

            CheckMidpoint(ends, midpoint, shape);
        }
    }

    private void CheckMidpoint(EdgeEnds ends, Point midpoint, Shape shape)
    {
        var a = _data.Vertex(ends.Low);
        var b = _data.Vertex(ends.High);
        var fits =
            CurveFitting.IsShallowArc(a, b, midpoint) && shape.GapFrom(midpoint).Length <= MostMiss * (b - a).Length;
        if (!fits)
        {
            throw new InvalidOperationException(
                $"The edge from {a} to {b} is on a curved region, but no point near its middle lies on all the "
                    + "surfaces that meet there. Check the shapes, or use a finer mesh."
            );
        }
    }

    /// <summary>Null for a cell that touches a curved region only with vertices.</summary>
    private CurvedCell? CurvedCellOf(int cell)
    {
        Point[]? offsets = null;
        for (var local = 0; local < _edgesPerCell; local++)
        {
            if (Midpoints.TryGetValue(EdgeNumber(cell, local), out var midpoint))
            {
                offsets ??= new Point[_edgesPerCell];
                offsets[local] = (midpoint - _data.Midpoint(_data.Edge(cell, local))).Flattened(_data.Dimension);
            }
        }

        return offsets is null ? null : new CurvedCell(cell, _data.Dimension, offsets);
    }
}
