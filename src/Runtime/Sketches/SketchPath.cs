using System.Collections.Immutable;
using FormCompiler.Meshes;
using FormCompiler.Sketches;
using static System.FormattableString;

namespace FormCompiler;

/// <summary>
/// An outline that is being drawn, from <see cref="Sketch.From"/> to <see cref="Close"/>. Each step returns a new path,
/// and may name the facet region that it becomes.
/// </summary>
public sealed class SketchPath
{
    /// <summary>The ends of an arc may differ in radius by this share. It allows for points with six digits.</summary>
    private const double RadiusTolerance = 1e-5;

    private readonly Point _start;
    private readonly Point _end;

    /// <summary>The edges, with the area taken to lie on the left of the way that they were drawn.</summary>
    private readonly ImmutableList<SketchEdge> _edges;

    internal SketchPath(Point start)
        : this(start, start, []) { }

    private SketchPath(Point start, Point end, ImmutableList<SketchEdge> edges)
    {
        _start = start;
        _end = end;
        _edges = edges;
    }

    /// <summary>Goes on straight to a point.</summary>
    public SketchPath LineTo(Point point, string? name = null)
    {
        point = Snapped(point);
        return point == _end ? this : With(point, [SketchEdge.Line(_end, point, LabelsOf(name))]);
    }

    /// <summary>Goes on to a point by the shorter way round a centre.</summary>
    /// <exception cref="ArgumentException">The ends are not equally far from the centre, or are opposite.</exception>
    public SketchPath ArcTo(Point point, Point centre, string? name = null)
    {
        point = Snapped(point);
        var before = _end - SketchArguments.InPlane(centre);
        var after = point - centre;
        var slack = RadiusTolerance * before.Length + Drawing.RoundOffAt(centre.Magnitude);
        if (point == _end || Math.Abs(after.Length - before.Length) > slack)
        {
            throw new ArgumentException(
                Invariant($"There is no arc from {_end} to {point} round {centre}: they are {before.Length:G7} and ")
                    + Invariant($"{after.Length:G7} from it. Give two different points at the same distance.")
            );
        }

        if ((before + after).Length <= 2 * slack)
        {
            throw new ArgumentException(
                $"The arc from {_end} to {point} is a half circle, which could lie on either side. Draw it as two arcs."
            );
        }

        // The centre moves onto the bisector, so that the arc meets both ends exactly.
        var chord = (point - _end).Unit;
        centre -= 0.5 * (centre - _end + (centre - point)).Dot(chord) * chord;
        return With(point, [SketchEdge.Arc(_end, point, centre, LabelsOf(name))]);
    }

    /// <summary>
    /// Goes on through some points by a cubic spline with continuous curvature, which is zero at its ends. A spline
    /// that ends where it began is smooth there too.
    /// </summary>
    public SketchPath SplineTo(IReadOnlyList<Point> points, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(points);
        List<Point> knots = [_end];
        foreach (var point in points.Select(Snapped))
        {
            if (!AreOne(point, knots[^1]))
            {
                knots.Add(point);
            }
        }

        if (knots.Count <= 2)
        {
            return LineTo(knots[^1], name);
        }

        var spans = Spline.Through(knots);
        return With(
            knots[^1],
            spans.Select((span, k) => new SketchEdge(span, 0, 1, knots[k], knots[k + 1], LabelsOf(name)))
        );
    }

    /// <summary>The area within the outline. A last line leads back to the start, unless the path is there.</summary>
    /// <exception cref="ArgumentException">The outline crosses or touches itself, or encloses nothing.</exception>
    public Sketch Close(string? name = null)
    {
        var drawn = new Drawing([.. LineTo(_start, name)._edges]);
        if (drawn.Edges.Length > 0 && SelfContacts.OfLoop(drawn) is { } place)
        {
            throw new ArgumentException(
                $"The outline crosses or touches itself at {place}. "
                    + "Put its points in order, or draw it in several parts."
            );
        }

        var area = drawn.Area;
        if (drawn.Edges.Length == 0 || Math.Abs(area) <= drawn.Tolerance * drawn.Box.Size.Length)
        {
            throw new ArgumentException(
                $"The outline from {_start} is empty: it encloses no area. Add a point off its line."
            );
        }

        return new Sketch(area > 0 ? drawn : new([.. drawn.Edges.Select(edge => edge.With(edge.Labels.Swapped))]));
    }

    private static EdgeLabels LabelsOf(string? name) => new(Cover.Plain, Right: null, EdgeName.Of(name));

    private static bool AreOne(Point a, Point b) => (a - b).Length <= Drawing.RoundOffAt(a.Magnitude);

    private SketchPath With(Point end, IEnumerable<SketchEdge> edges) => new(_start, end, _edges.AddRange(edges));

    /// <summary>A point that was computed to be the start or the end is taken to be exactly there.</summary>
    private Point Snapped(Point point)
    {
        SketchArguments.InPlane(point);
        var roundOff = Drawing.RoundOffAt(Math.Max(point.Magnitude, _end.Magnitude));
        if ((point - _start).Length <= roundOff)
        {
            return _start;
        }

        return (point - _end).Length <= roundOff ? _end : point;
    }
}
