using FormCompiler.Meshes;
using static System.FormattableString;

namespace FormCompiler.Sketches;

/// <summary>The motion about the y-axis, from x toward z.</summary>
internal sealed class Turning : ISweep
{
    private const double FullTurn = 2 * Math.PI;

    /// <summary>An angle within this share of a full turn is one. It allows for six digits.</summary>
    private const double TurnTolerance = 1e-6;

    /// <summary>The arc across a layer may bulge by this share of the height of a triangle there.</summary>
    private const double MostBulge = 0.2;

    /// <summary>However thin a triangle is, it asks for no finer layers than this.</summary>
    private const double LeastStep = FullTurn / 128;

    private readonly double _angle;

    public Turning(double angle)
    {
        if (!(angle > TurnTolerance && angle <= FullTurn * (1 + TurnTolerance)))
        {
            throw new ArgumentException(
                Invariant($"The angle of a revolution is in radians, above 0 and up to 2π, but it is {angle}."),
                nameof(angle)
            );
        }

        IsClosed = angle >= FullTurn * (1 - TurnTolerance);
        _angle = IsClosed ? FullTurn : angle;
    }

    public bool IsClosed { get; }

    /// <summary>The same drawing, with a vertex exactly on the axis wherever it touches that.</summary>
    /// <exception cref="InvalidOperationException">It reaches across the axis.</exception>
    public static Drawing UpToAxis(Drawing drawing)
    {
        var box = drawing.Box.Widened(drawing.Box.Size.Length);
        if (box.Low.X >= 0)
        {
            return drawing;
        }

        var beyond = Sketch.Rectangle(box.Low, (0, box.High.Y), boundary: "beyond").Drawing;
        var across = Overlay.Of(drawing, beyond, Operation.Intersection);
        if (across.Edges.Length > 0)
        {
            throw new InvalidOperationException(
                $"The sketch crosses the y-axis: it has a part from {across}. Revolve only what lies at x ≥ 0."
            );
        }

        var tolerance = 2 * drawing.Tolerance;
        Point OnAxis(Point vertex) => Math.Abs(vertex.X) <= tolerance ? vertex with { X = 0 } : vertex;
        var pieces = new EdgeCutting(drawing, beyond, drawing.Tolerance).PiecesOfFirst();
        return new([.. pieces.Select(edge => edge.Between(edge.From, edge.To, OnAxis(edge.Start), OnAxis(edge.End)))]);
    }

    // An arc of radius r over an angle φ bulges by r φ² / 8.
    public double LayerCount(PlaneMesh section, double? size)
    {
        var step = PlaneCurve.MostTurn;
        foreach (var (corners, _) in section.Triangles)
        {
            var radius = corners.Max(corner => section.Vertices[corner].X);
            var forBulge = Math.Sqrt(8 * MostBulge * section.SizeOf(corners).Height / radius);
            step = Math.Min(step, Math.Min(Math.Max(forBulge, LeastStep), (size ?? double.MaxValue) / radius));
        }

        return Math.Ceiling(_angle / step * (1 - TurnTolerance));
    }

    public Point Move(Point point, double share)
    {
        var (sine, cosine) = double.SinCosPi(share * (_angle / Math.PI));
        return new Point(point.X * cosine, point.Y, point.X * sine);
    }

    public bool Fixes(Point point) => point.X == 0;

    // A plane needs a shape only where nothing else makes its rim a circle.
    public IEnumerable<(SketchEdge Edge, Shape Shape)> Surfaces(Drawing section)
    {
        var endsAt = Drawing.EndsAt(section.Edges);
        static bool IsLevel(SketchEdge edge) => edge.IsStraight && edge.Start.Y == edge.End.Y;
        bool IsBetweenPlanes(Point vertex) => !Fixes(vertex) && endsAt[vertex].All(end => IsLevel(end.Edge));
        return section
            .Edges.Where(edge => !IsLevel(edge) || IsBetweenPlanes(edge.Start) || IsBetweenPlanes(edge.End))
            .Select(edge => (edge, Shape.Revolved(edge.Curve)));
    }
}
