using FormCompiler.Meshes;
using static System.FormattableString;

namespace FormCompiler.Sketches;

/// <summary>Refuses points and lengths of which no sketch can be made.</summary>
internal static class SketchArguments
{
    // Between these, products of four lengths neither overflow nor underflow.
    private const double Shortest = 1e-40;
    private const double Longest = 1e40;

    public static Point InPlane(Point point) =>
        point.Z == 0 && point.Magnitude < Longest
            ? point
            : throw new ArgumentException(
                $"A sketch lies in the xy-plane, but has the point {point}. Give a finite x and y."
            );

    /// <summary>The subject begins a sentence. The point sets the round-off that the length must exceed.</summary>
    public static void CheckLength(double length, string subject, Point near)
    {
        if (!(length > Shortest && length < Longest))
        {
            throw new ArgumentException(
                Invariant(
                    $"{subject} is {length}, so the sketch would be empty or endless. Give a positive, finite length."
                )
            );
        }

        if (length <= Drawing.RoundOffAt(near.Magnitude))
        {
            throw new ArgumentException(
                Invariant(
                    $"{subject} is {length}, which is lost in the round-off at {near}. Draw nearer to the origin."
                )
            );
        }
    }
}
