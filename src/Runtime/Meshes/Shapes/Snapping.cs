namespace FormCompiler.Meshes;

/// <summary>
/// Moves new vertices onto their shapes. Where that squashes a cell or turns it over, nearby vertices can make way: by
/// being pushed along, which suits thin layers of cells, and then by smoothing.
/// </summary>
internal sealed class Snapping
{
    /// <summary>A cell below this health is repaired.</summary>
    private const double Healthy = 0.5;

    /// <summary>A cell that stays below this health is not accepted.</summary>
    private const double Viable = 0.05;

    /// <summary>A push fades out over this many times its own length.</summary>
    private const double PushRange = 3;

    /// <summary>
    /// So many sweeps move only the vertices of unhealthy cells. Later ones move their neighbours too.
    /// </summary>
    private const int NarrowSweeps = 3;

    private const int MostSweeps = 40;

    private readonly Mesh _straight;
    private readonly Topology _topology;
    private readonly List<VertexMove> _moves;

    /// <summary>The same cells, with coordinates that change in place.</summary>
    private readonly MeshData _moved;

    /// <summary>The mesh of the moved vertices, as it was before any of them made way.</summary>
    private readonly Mesh _snapped;

    private readonly ShapeEdges _shapeEdges;
    private readonly Lazy<Outlines> _outlines;
    private readonly Dictionary<int, SurfaceConstraint?> _slidingPlanes = [];

    /// <summary>The health of each cell that has a vertex which has moved.</summary>
    private readonly Dictionary<int, CellHealth> _healths = [];

    private bool _hasMadeWay;

    public Snapping(Mesh straight, List<VertexMove> moves)
    {
        _straight = straight;
        _topology = straight.Topology.Unjoined;
        _moves = moves;
        _outlines = new(() => new Outlines(straight.Data, _topology));
        _moved = straight.Data with { Coordinates = [.. straight.Coordinates] };
        foreach (var move in moves)
        {
            _moved.SetVertex(move.Vertex, move.Target);
        }

        // The curved edges are measured now, once, because the coordinates may change under this mesh.
        _snapped = new Mesh(_moved, straight.Topology);
        _shapeEdges = _snapped.ShapeEdges;
        foreach (var move in moves)
        {
            WatchCellsAround(move.Vertex);
        }
    }

    /// <summary>A mesh keeps what it has computed from its coordinates, so it is made afresh if they changed.</summary>
    public Mesh ToMesh() => _hasMadeWay ? new Mesh(_moved, _straight.Topology) : _snapped;

    /// <summary>The cells that are too flat or have turned over, in ascending order.</summary>
    public int[] FailedCells() => CellsWhere(health => !(health.Present() >= Viable));

    /// <summary>
    /// Around unhealthy cells, each vertex that may slide follows the strongest of the moves near it.
    /// </summary>
    public void PushNeighbours()
    {
        var vertices = VerticesOfUnhealthyCells().ToHashSet();
        foreach (var move in _moves.Where(move => vertices.Contains(move.Vertex)))
        {
            Spread(move);
        }
    }

    /// <summary>Lets the vertices of unhealthy cells look in turn for the place that is best for their cells.</summary>
    public void Smooth()
    {
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            var vertices = VerticesOfUnhealthyCells();
            if (vertices.Length == 0)
            {
                return;
            }

            if (sweep < NarrowSweeps)
            {
                Sweep(vertices);
                continue;
            }

            var gain = Sweep(WithNeighbours(vertices));
            if (!(gain > VertexSmoother.NegligiblePenalty))
            {
                return;
            }
        }
    }

    /// <summary>Passes a move on from neighbour to neighbour, until it has faded out or meets fixed vertices.</summary>
    private void Spread(VertexMove move)
    {
        var source = _straight.Data.Vertex(move.Vertex);
        var shift = move.Target - source;
        HashSet<int> reached = [move.Vertex];
        var pending = new Queue<int>(reached);
        while (pending.TryDequeue(out var current))
        {
            foreach (var vertex in WithNeighbours([current]))
            {
                if (!reached.Add(vertex))
                {
                    continue;
                }

                var distance = (_straight.Data.Vertex(vertex) - source).Length;
                var share = 1 - distance / (PushRange * shift.Length);
                if (share > 0 && SlidingPlanes(vertex) is { } planes)
                {
                    Push(vertex, planes.AlongPlanes(share * shift));
                    pending.Enqueue(vertex);
                }
            }
        }
    }

    /// <summary>Displaces a vertex from its straight position, unless a stronger push has done so.</summary>
    private void Push(int vertex, Point displacement)
    {
        var start = _straight.Data.Vertex(vertex);
        if (displacement.Length > (_moved.Vertex(vertex) - start).Length)
        {
            _hasMadeWay = true;
            _moved.SetVertex(vertex, start + displacement);
            WatchCellsAround(vertex);
        }
    }

    /// <summary>Smooths those of the vertices that may slide, and returns the largest fall of a penalty.</summary>
    private double Sweep(int[] vertices)
    {
        var gain = 0.0;
        foreach (var vertex in vertices)
        {
            var planes = SlidingPlanes(vertex);
            if (planes is null || planes.PlaneCount >= _moved.Dimension)
            {
                continue;
            }

            _hasMadeWay = true;
            WatchCellsAround(vertex);
            var healths = Array.ConvertAll(_topology.VertexCells[vertex].ToArray(), cell => _healths[cell]);
            gain = Math.Max(gain, new VertexSmoother(_moved, vertex, planes, healths).Descend());
        }

        return gain;
    }

    private void WatchCellsAround(int vertex)
    {
        foreach (var cell in _topology.VertexCells[vertex])
        {
            if (!_healths.ContainsKey(cell))
            {
                _healths[cell] = new CellHealth(_straight.Data, _moved, cell, _shapeEdges.MidpointOffsets(cell));
            }
        }
    }

    private SurfaceConstraint? SlidingPlanes(int vertex)
    {
        if (!_slidingPlanes.TryGetValue(vertex, out var planes))
        {
            planes = _outlines.Value.SlidingPlanes(vertex);
            _slidingPlanes.Add(vertex, planes);
        }

        return planes;
    }

    private int[] VerticesOfUnhealthyCells() =>
        _moved.VerticesOf(CellsWhere(health => !(Math.Min(health.Present(), health.AtCorners()) >= Healthy)));

    private int[] CellsWhere(Func<CellHealth, bool> condition) =>
        [.. _healths.Where(entry => condition(entry.Value)).Select(entry => entry.Key).Order()];

    private int[] WithNeighbours(int[] vertices) => _moved.VerticesOf(_topology.CellsAround(vertices));
}
