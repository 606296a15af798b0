using FormCompiler.Elements;

namespace FormCompiler.Meshes;

/// <summary>
/// The edges that lie on declared shapes: the surfaces that each must follow, and where those put its midpoint.
/// </summary>
internal sealed class ShapeEdges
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

    public ShapeEdges(MeshData data, Topology unjoined)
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
        NearbyCells = unjoined.CellsAround(Sides.Vertices);
    }

    /// <summary>The cells with a vertex on a curved region, in ascending order.</summary>
    public int[] NearbyCells { get; }

    public CurvedSides Sides { get; }

    /// <summary>
    /// The point on the shape that halves each curved edge, by the edge's number without periodicity.
    /// </summary>
    public Dictionary<int, Point> Midpoints { get; } = [];

    /// <summary>The surfaces that each of those edges must lie on.</summary>
    public Dictionary<int, SurfaceConstraint> Constraints { get; } = [];

    /// <summary>The greatest height of an edge's arc over its chord, as a share of the chord.</summary>
    public double SteepestArc { get; private set; }

    public int EdgeNumber(int cell, int localEdge) => _cellEdges[cell * _edgesPerCell + localEdge];

    /// <summary>
    /// How far the shapes move the midpoint of each of a cell's edges, or null if none is on a shape.
    /// </summary>
    public Point[]? MidpointOffsets(int cell)
    {
        Point[]? offsets = null;
        for (var local = 0; local < _edgesPerCell; local++)
        {
            if (Midpoints.TryGetValue(EdgeNumber(cell, local), out var midpoint))
            {
                offsets ??= new Point[_edgesPerCell];
                offsets[local] = (midpoint - _data.Midpoint(cell, local)).Flattened(_data.Dimension);
            }
        }

        return offsets;
    }

    /// <summary>
    /// The edges that leave a shape and return to it. A cell that has all its vertices on one shape has ever flatter
    /// children unless such an edge is halved first.
    /// </summary>
    public IEnumerable<(int Cell, int LocalEdge)> Chords()
    {
        foreach (var cell in NearbyCells)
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
                var start = _data.Midpoint(cell, local);
                Constraints.Add(edge, outlines.ConstrainEdge(ends, start));
                midpoint = Constraints[edge].Project(start);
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

        SteepestArc = Math.Max(SteepestArc, (midpoint - 0.5 * (a + b)).Length / (b - a).Length);
    }
}
