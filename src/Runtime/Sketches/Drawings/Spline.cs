using FormCompiler.Meshes;

namespace FormCompiler.Sketches;

/// <summary>
/// Finds the cubic spline through some knots. Its parameter grows by the distance from each to the next.
/// </summary>
internal static class Spline
{
    /// <summary>Each sweep over the equations at least halves the error of the slopes.</summary>
    private const int Sweeps = 60;

    /// <summary>
    /// A span for each pair of knots. It is periodic if the last knot is the first, and else natural.
    /// </summary>
    public static CubicCurve[] Through(List<Point> knots)
    {
        Point[] chords = [.. knots.Zip(knots.Skip(1), (start, end) => end - start)];
        var isClosed = knots[0] == knots[^1];
        var slopes = new Point[knots.Count];
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            for (var knot = 1; knot < chords.Length; knot++)
            {
                slopes[knot] = SlopeBetween(chords[knot - 1], slopes[knot - 1], chords[knot], slopes[knot + 1]);
            }

            slopes[0] = isClosed
                ? SlopeBetween(chords[^1], slopes[^2], chords[0], slopes[1])
                : 1.5 * chords[0].Unit - 0.5 * slopes[1];
            slopes[^1] = isClosed ? slopes[0] : 1.5 * chords[^1].Unit - 0.5 * slopes[^2];
        }

        var spans = new CubicCurve[chords.Length];
        for (var span = 0; span < spans.Length; span++)
        {
            var third = chords[span].Length / 3;
            var start = knots[span];
            var end = knots[span + 1];
            spans[span] = new CubicCurve([start, start + third * slopes[span], end - third * slopes[span + 1], end]);
        }

        return spans;
    }

    /// <summary>The slope that makes the second derivative continuous, given the chords and the far slopes.</summary>
    private static Point SlopeBetween(Point before, Point slopeBefore, Point after, Point slopeAfter)
    {
        var weighted = after.Length * (3 * before.Unit - slopeBefore) + before.Length * (3 * after.Unit - slopeAfter);
        return weighted / (2 * (before.Length + after.Length));
    }
}
