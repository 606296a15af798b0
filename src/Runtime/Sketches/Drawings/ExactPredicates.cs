using System.Numerics;
using System.Runtime.CompilerServices;
using FormCompiler.Meshes;

namespace FormCompiler.Sketches;

/// <summary>
/// Decides on which side of a line or a circle a point lies, without error. Floating point decides where its result
/// exceeds a bound on its round-off, and whole numbers of any length decide the rest.
/// </summary>
internal static class ExactPredicates
{
    // Bounds on the round-off of each determinant, as shares of the sum of its terms' sizes.
    private const double OrientationRoundOff = 2 * PointArithmetic.Epsilon;
    private const double CircleRoundOff = 6 * PointArithmetic.Epsilon;

    private const int FractionBits = 52;

    /// <summary>1 if a, b and c go round anticlockwise, −1 if clockwise, and 0 if they are on one line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Orientation(Point a, Point b, Point c)
    {
        var first = (a.X - c.X) * (b.Y - c.Y);
        var second = (a.Y - c.Y) * (b.X - c.X);
        if (Math.Abs(first - second) > OrientationRoundOff * (Math.Abs(first) + Math.Abs(second)))
        {
            return first > second ? 1 : -1;
        }

        var isAlongAxis = (a.X == c.X || b.Y == c.Y) && (a.Y == c.Y || b.X == c.X);
        if (isAlongAxis)
        {
            return 0;
        }

        var whole = RelativeToLast([a, b, c]);
        return Cross(whole[0], whole[1]).Sign;
    }

    /// <summary>Whether c and d lie strictly on different sides of the line through a and b.</summary>
    public static bool Straddle(Point a, Point b, Point c, Point d) => Orientation(a, b, c) * Orientation(a, b, d) < 0;

    /// <summary>Whether d lies strictly inside the circle through a, b and c, which go round anticlockwise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool IsInCircle(Point a, Point b, Point c, Point d)
    {
        var p = a - d;
        var q = b - d;
        var r = c - d;
        var determinant = p.Dot(p) * q.Cross(r).Z + q.Dot(q) * r.Cross(p).Z + r.Dot(r) * p.Cross(q).Z;
        var size = p.Dot(p) * SizeOfCross(q, r) + q.Dot(q) * SizeOfCross(r, p) + r.Dot(r) * SizeOfCross(p, q);
        if (Math.Abs(determinant) > CircleRoundOff * size)
        {
            return determinant > 0;
        }

        var whole = RelativeToLast([a, b, c, d]);
        BigInteger exact = 0;
        for (var k = 0; k < 3; k++)
        {
            var (x, y) = whole[k];
            exact += (x * x + y * y) * Cross(whole[(k + 1) % 3], whole[(k + 2) % 3]);
        }

        return exact.Sign > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SizeOfCross(Point p, Point q) => Math.Abs(p.X * q.Y) + Math.Abs(p.Y * q.X);

    private static BigInteger Cross((BigInteger X, BigInteger Y) p, (BigInteger X, BigInteger Y) q) =>
        p.X * q.Y - p.Y * q.X;

    /// <summary>The way from the last point to each other, as whole multiples of one power of two.</summary>
    private static (BigInteger X, BigInteger Y)[] RelativeToLast(Point[] points)
    {
        var lowest = points.Min(point => Math.Min(ExponentOf(point.X), ExponentOf(point.Y)));
        BigInteger Whole(double value) =>
            value == 0 ? 0 : (BigInteger)(long)Math.ScaleB(value, -ExponentOf(value)) << (ExponentOf(value) - lowest);

        var lastX = Whole(points[^1].X);
        var lastY = Whole(points[^1].Y);
        return Array.ConvertAll(points[..^1], point => (Whole(point.X) - lastX, Whole(point.Y) - lastY));
    }

    /// <summary>The power of two of a number's last bit.</summary>
    private static int ExponentOf(double value) => value == 0 ? int.MaxValue : Math.ILogB(value) - FractionBits;
}
