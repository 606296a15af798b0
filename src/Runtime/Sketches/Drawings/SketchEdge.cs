using FormCompiler.Meshes;

namespace FormCompiler.Sketches;

/// <summary>
/// The part of a curve between two parameters. Its ends are vertices, which edges share by having exactly equal points.
/// A vertex may lie off the curve by the tolerance of its drawing.
/// </summary>
internal sealed class SketchEdge
{
    public SketchEdge(PlaneCurve curve, double from, double to, Point start, Point end, EdgeLabels labels)
    {
        Curve = curve;
        From = from;
        To = to;
        Start = start;
        End = end;
        Labels = labels;
        Breaks = IsStraight ? [from, to] : curve.FlatParts(from, to);
        Box = Parts.Aggregate(Bounds.Empty, (box, part) => box.With(part.Box));
    }

    public PlaneCurve Curve { get; }

    public double From { get; }

    public double To { get; }

    public Point Start { get; }

    public Point End { get; }

    public EdgeLabels Labels { get; private set; }

    public bool IsStraight => Curve is LineCurve;

    /// <summary>The parameters that divide it into flat parts, with both its ends.</summary>
    public double[] Breaks { get; }

    public IEnumerable<EdgePart> Parts => PartsBetween(Breaks);

    /// <summary>A box that holds it, with some room to spare around a curve.</summary>
    public Bounds Box { get; }

    public double Middle => 0.5 * (From + To);

    public static SketchEdge Line(Point start, Point end, EdgeLabels labels) =>
        new(new LineCurve(start, end), 0, 1, start, end, labels);

    /// <summary>The shorter arc round a centre. The labels are as seen on the way from the start to the end.</summary>
    public static SketchEdge Arc(Point start, Point end, Point centre, EdgeLabels labels)
    {
        var first = start - centre;
        var last = end - centre;
        if (first.Cross(last).Z < 0)
        {
            return Arc(end, start, centre, labels.Swapped);
        }

        var from = double.Atan2Pi(first.Y, first.X);
        var circle = new EllipseCurve(centre, first.Length, first.Length);
        return new SketchEdge(circle, from, from + first.AngleTo(last) / Math.PI, start, end, labels);
    }

    /// <summary>The point at a parameter, which at either end is the vertex.</summary>
    public Point At(double t)
    {
        if (t == From || t == To)
        {
            return t == From ? Start : End;
        }

        return Curve.At(t);
    }

    public IEnumerable<EdgePart> PartsBetween(IReadOnlyList<double> breaks) =>
        Enumerable.Range(1, breaks.Count - 1).Select(part => new EdgePart(this, breaks[part - 1], breaks[part]));

    /// <summary>The parameter of its nearest point.</summary>
    public double Nearest(Point point) => Curve.Nearest(point, Breaks);

    public double DistanceTo(Point point) => (Curve.At(Nearest(point)) - point).Length;

    public SketchEdge With(EdgeLabels labels)
    {
        var copy = (SketchEdge)MemberwiseClone();
        copy.Labels = labels;
        return copy;
    }

    /// <summary>Another part of the same curve, with the same labels. A line runs through its new vertices.</summary>
    public SketchEdge Between(double from, double to, Point start, Point end) =>
        IsStraight ? Line(start, end, Labels) : new SketchEdge(Curve, from, to, start, end, Labels);

    /// <summary>The direction in which it leaves its start, or its end.</summary>
    public Point Leaving(bool isAtStart) => isAtStart ? Curve.Velocity(From).Unit : -1 * Curve.Velocity(To).Unit;
}
