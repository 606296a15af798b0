using FormCompiler.Elements;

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

    /// <summary>A cell needs no more quality than this, however good it was.</summary>
    private const double GoodQuality = 0.5;

    /// <summary>A push fades out over this many times its own length.</summary>
    private const double PushRange = 3;

    private const int MostSweeps = 40;

    private readonly MeshData straight;
    private readonly Topology topology;
    private readonly Lazy<Outlines> outlines;
    private readonly Dictionary<int, Constraint?> freedoms = [];

    /// <summary>The cells that have a vertex which has moved.</summary>
    private readonly SortedSet<int> touched = [];

    public Snapping(MeshData straight, Topology unjoined, List<(int Vertex, Point Target)> moves)
    {
        (this.straight, topology, outlines) = (straight, unjoined, new(() => new(straight, unjoined)));
        Result = straight with { Coordinates = [.. straight.Coordinates] };
        moves.ForEach(move => Move(move.Vertex, move.Target));
        if (VerticesOf(CellsBelow(Healthy)) is [_, ..] troubled)
        {
            Push(moves.FindAll(move => Array.BinarySearch(troubled, move.Vertex) >= 0));
            Relax();
        }

        Failures = CellsBelow(Viable);
    }

    public MeshData Result { get; }

    /// <summary>The cells that could not be saved.</summary>
    public int[] Failures { get; }

    /// <summary>The mean of the squares of a cell's edges.</summary>
    private static double SquaredSize(MeshData data, int cell)
    {
        var (sum, edges) = (0.0, ReferenceCell.Entities(data.Dimension, 1));
        foreach (var ends in edges)
        {
            var edge = data.Vertex(data.Cell(cell)[ends[1]]) - data.Vertex(data.Cell(cell)[ends[0]]);
            sum += edge.Dot(edge);
        }

        return sum / edges.Length;
    }

    /// <summary>
    /// The cell's quality as a share of what it was when straight, and negative if it has turned over.
    /// Quality is det J over the size to the power of the dimension, scaled to be 1 for a regular simplex. Shrinking does not raise it.
    /// </summary>
    private double Health(int cell)
    {
        double Quality(double determinant, double squaredSize) => straight.Dimension == 2
            ? determinant / (Math.Sqrt(0.75) * squaredSize)
            : determinant / (Math.Sqrt(0.5 * squaredSize) * squaredSize);

        var (before, size) = (straight.Geometry(cell).Determinant, SquaredSize(straight, cell));
        var now = Math.Sign(before) * Result.Geometry(cell).Determinant;
        return Quality(now, now < 0 ? size : Math.Max(size, SquaredSize(Result, cell))) / Math.Min(GoodQuality, Quality(Math.Abs(before), size));
    }

    private int[] CellsBelow(double health) => [.. touched.Where(cell => !(Health(cell) >= health))];

    private int[] VerticesOf(IEnumerable<int> cells) => Groups.Ascending([.. cells.SelectMany(cell => straight.Cell(cell).ToArray())]);

    private int[] Around(IEnumerable<int> vertices) => VerticesOf(vertices.SelectMany(vertex => topology.VertexCells[vertex].ToArray()));

    private Constraint? Freedom(int vertex) => freedoms.TryGetValue(vertex, out var freedom) ? freedom : freedoms[vertex] = outlines.Value.Freedom(vertex);

    private void Set(int vertex, Point position) => position.CopyTo(Result.Coordinates.AsSpan(vertex * straight.Dimension, straight.Dimension));

    private void Move(int vertex, Point position)
    {
        Set(vertex, position);
        foreach (var cell in topology.VertexCells[vertex])
        {
            touched.Add(cell);
        }
    }

    /// <summary>Each free vertex follows the strongest of the moves near it.</summary>
    private void Push(List<(int Vertex, Point Target)> moves)
    {
        foreach (var (source, target) in moves)
        {
            var (shift, reached, pending) = (target - straight.Vertex(source), new HashSet<int> { source }, new Queue<int>([source]));
            while (pending.TryDequeue(out var current))
            {
                foreach (var vertex in Around([current]).Where(reached.Add))
                {
                    var start = straight.Vertex(vertex);
                    var share = 1 - (start - straight.Vertex(source)).Length / (PushRange * shift.Length);
                    if (share > 0 && Freedom(vertex) is { } freedom)
                    {
                        pending.Enqueue(vertex);
                        if (freedom.Along(share * shift) is var push && push.Length > (Result.Vertex(vertex) - start).Length)
                        {
                            Move(vertex, start + push);
                        }
                    }
                }
            }
        }
    }

    /// <summary>Improves the vertices of unhealthy cells, and their neighbours too if that is not enough.</summary>
    private void Relax()
    {
        for (var sweep = 0; sweep < MostSweeps && VerticesOf(CellsBelow(sweep < MostSweeps / 4 ? Healthy : Healthy / 2)) is [_, ..] vertices; sweep++)
        {
            foreach (var vertex in sweep < 3 ? vertices : Around(vertices))
            {
                if (Freedom(vertex) is { } freedom)
                {
                    Improve(vertex, freedom);
                }
            }
        }
    }

    /// <summary>Descends the penalty, with a numerical gradient and a step that is halved until it helps.</summary>
    private void Improve(int vertex, Constraint freedom)
    {
        var cells = topology.VertexCells[vertex].ToArray();
        var (position, step) = (Result.Vertex(vertex), Math.Sqrt(cells.Min(cell => SquaredSize(straight, cell))) / 2);
        var probe = 1e-3 * cells.Min(cell => straight.Geometry(cell).Thickness);
        double Penalty(Point at)
        {
            Set(vertex, at);
            return cells.Sum(cell => Math.Pow(Math.Max(0, 1 - Health(cell)), 4));
        }

        for (var descent = 0; descent < 4 && step > probe; descent++)
        {
            var here = Penalty(position);
            double Fall(Point axis) => here - Penalty(position + probe * axis);
            var direction = freedom.Along(new(Fall((1, 0)), Fall((0, 1)), straight.Dimension == 3 ? Fall((0, 0, 1)) : 0));
            while (step > probe && !(freedom.Normals.Count < straight.Dimension && Penalty(position + step * freedom.Along(direction.Unit)) < here))
            {
                step /= 2;
            }

            position += step > probe ? step * freedom.Along(direction.Unit) : default;
        }

        Move(vertex, position);
    }
}
