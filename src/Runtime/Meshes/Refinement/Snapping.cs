using System.Runtime.InteropServices;

namespace FormCompiler.Meshes;

/// <summary>
/// Moves new vertices onto their shapes. Where that would squash a cell or turn it over, nearby vertices make way: first they are
/// pushed along, which suits thin layers of cells, and then each in turn looks for the place that is best for its cells.
/// </summary>
internal sealed class Snapping
{
    /// <summary>A cell below this health is repaired.</summary>
    private const double Healthy = 0.5;

    /// <summary>A cell that stays below this health is not accepted.</summary>
    private const double Viable = 0.05;

    /// <summary>A push fades out over this many times its own length.</summary>
    private const double PushRange = 3;

    private const int NarrowSweeps = 3;
    private const int MostSweeps = 40;

    /// <summary>Sweeps end when no vertex lowers its penalty by more than this.</summary>
    private const double LeastGain = 0.02;

    private readonly MeshData _straight;
    private readonly Topology _topology;
    private readonly MeshData _moved;
    private readonly Dictionary<int, double[]> _bulges;
    private readonly Lazy<Outlines> _outlines;
    private readonly Dictionary<int, Constraint?> _freedoms = [];

    /// <summary>The cells that have a vertex which has moved.</summary>
    private readonly Dictionary<int, CellHealth> _touched = [];

    /// <summary>Gives up early if it loses a cell that should rather be refined: refining thin layers keeps them in line, and moving their vertices does not.</summary>
    public Snapping(Mesh mesh, List<(int Vertex, Point Target)> moves, Predicate<int> ratherRefine)
    {
        (_straight, _topology) = (mesh.Data, mesh.Topology.Unjoined);
        (_moved, _outlines) = (
            _straight with
            {
                Coordinates = [.. _straight.Coordinates],
            },
            new(() => new(_straight, _topology))
        );
        moves.ForEach(move => Set(move.Vertex, move.Target));
        Result = new(_moved, mesh.Topology);
        _bulges = Result.CurvedCells.ToDictionary(curved => curved.Cell, curved => curved.Offsets);
        moves.ForEach(move => Touch(move.Vertex));
        if (TroubledVertices() is [_, ..] troubled)
        {
            Push(moves.FindAll(move => Array.BinarySearch(troubled, move.Vertex) >= 0));
            if (!Array.Exists(Failures(), ratherRefine))
            {
                Relax();
            }

            Result = new(_moved, mesh.Topology);
        }
    }

    public Mesh Result { get; }

    /// <summary>The cells that could not be saved.</summary>
    public int[] Failures() =>
        [.. _touched.Where(cell => !(cell.Value.Present() >= Viable)).Select(cell => cell.Key).Order()];

    private int[] TroubledVertices() =>
        VerticesOf(
            _touched
                .Where(cell => !(Math.Min(cell.Value.Present(), cell.Value.Eventual()) >= Healthy))
                .Select(cell => cell.Key)
        );

    private int[] VerticesOf(IEnumerable<int> cells) =>
        Groups.Ascending([.. cells.SelectMany(cell => _straight.Cell(cell).ToArray())]);

    private int[] Around(IEnumerable<int> vertices) =>
        VerticesOf(vertices.SelectMany(vertex => _topology.VertexCells[vertex].ToArray()));

    private Constraint? Freedom(int vertex) =>
        _freedoms.TryGetValue(vertex, out var freedom) ? freedom : _freedoms[vertex] = _outlines.Value.Freedom(vertex);

    private void Set(int vertex, Point position) =>
        position.CopyTo(_moved.Coordinates.AsSpan(vertex * _straight.Dimension, _straight.Dimension));

    private void Touch(int vertex)
    {
        foreach (var cell in _topology.VertexCells[vertex])
        {
            CollectionsMarshal.GetValueRefOrAddDefault(_touched, cell, out _) ??= new(
                _straight,
                _moved,
                cell,
                _bulges.GetValueOrDefault(cell)
            );
        }
    }

    /// <summary>Each free vertex follows the strongest of the moves near it.</summary>
    private void Push(List<(int Vertex, Point Target)> moves)
    {
        foreach (var (source, target) in moves)
        {
            var (shift, reached, pending) = (
                target - _straight.Vertex(source),
                new HashSet<int> { source },
                new Queue<int>([source])
            );
            while (pending.TryDequeue(out var current))
            {
                foreach (var vertex in Around([current]).Where(reached.Add))
                {
                    var start = _straight.Vertex(vertex);
                    var share = 1 - (start - _straight.Vertex(source)).Length / (PushRange * shift.Length);
                    if (share > 0 && Freedom(vertex) is { } freedom)
                    {
                        pending.Enqueue(vertex);
                        if (
                            freedom.Along(share * shift) is var push
                            && push.Length > (_moved.Vertex(vertex) - start).Length
                        )
                        {
                            Set(vertex, start + push);
                            Touch(vertex);
                        }
                    }
                }
            }
        }
    }

    /// <summary>Improves the vertices of unhealthy cells, and their neighbours too if that is not enough.</summary>
    private void Relax()
    {
        var gain = double.PositiveInfinity;
        for (
            var sweep = 0;
            sweep < MostSweeps && (sweep <= NarrowSweeps || gain > LeastGain) && TroubledVertices() is [_, ..] vertices;
            sweep++
        )
        {
            gain = 0;
            foreach (var vertex in sweep < NarrowSweeps ? vertices : Around(vertices))
            {
                gain =
                    Freedom(vertex) is { } freedom && freedom.Normals.Count < _straight.Dimension
                        ? Math.Max(gain, Improve(vertex, freedom))
                        : gain;
            }
        }
    }

    /// <summary>Descends the penalty, with a numerical gradient and a step that is halved until it helps. Returns how far it fell.</summary>
    private double Improve(int vertex, Constraint freedom)
    {
        Touch(vertex);
        var cells = _topology.VertexCells[vertex].ToArray();
        var healths = Array.ConvertAll(cells, cell => _touched[cell]);
        var (position, step) = (_moved.Vertex(vertex), cells.Min(cell => _straight.Straight(cell).Diameter) / 2);
        var probe = 1e-3 * cells.Min(cell => _straight.Straight(cell).Thickness);
        double Penalty(Point at)
        {
            Set(vertex, at);
            return healths.Sum(health => health.Penalty());
        }

        var first = Penalty(position);
        for (var descent = 0; descent < 4 && step > probe && first > LeastGain; descent++)
        {
            var here = Penalty(position);
            double Fall(Point axis) => here - Penalty(position + probe * axis);
            var direction = freedom.Along(
                new(Fall((1, 0)), Fall((0, 1)), _straight.Dimension == 3 ? Fall((0, 0, 1)) : 0)
            );
            step = direction.Length > 1e-9 * here ? step : 0;
            while (step > probe && !(Penalty(position + step * direction.Unit) < here))
            {
                step /= 2;
            }

            position += step > probe ? step * freedom.Along(direction.Unit) : default;
        }

        // The last trial leaves the vertex in its place.
        return first - Penalty(position);
    }
}
