using System.Runtime.CompilerServices;

namespace FormCompiler.Meshes;

/// <summary>A box with sides along the axes.</summary>
internal readonly record struct Bounds(Point Low, Point High)
{
    /// <summary>
    /// The box around no points. It is inside out, so the first point that is added sets both corners.
    /// </summary>
    public static Bounds Empty =>
        new(
            new Point(double.MaxValue, double.MaxValue, double.MaxValue),
            new Point(double.MinValue, double.MinValue, double.MinValue)
        );

    public Point Size => High - Low;

    public Point Centre => Low + 0.5 * Size;

    /// <summary>The largest coordinate in size, which sets the round-off of positions in the box.</summary>
    public double Magnitude => Math.Max(Low.Magnitude, High.Magnitude);

    /// <summary>The box around points stored as [point, axis].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Bounds Around(double[] coordinates, int dimension)
    {
        var bounds = Empty;
        for (var start = 0; start < coordinates.Length; start += dimension)
        {
            bounds = bounds.With(Point.From(coordinates.AsSpan(start, dimension)));
        }

        return bounds;
    }

    public static Bounds Around(IEnumerable<Point> points) =>
        points.Aggregate(Empty, (bounds, point) => bounds.With(point));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Bounds With(Point point) => With(new Bounds(point, point));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Bounds With(in Bounds other) =>
        new(
            new Point(
                double.MinNative(Low.X, other.Low.X),
                double.MinNative(Low.Y, other.Low.Y),
                double.MinNative(Low.Z, other.Low.Z)
            ),
            new Point(
                double.MaxNative(High.X, other.High.X),
                double.MaxNative(High.Y, other.High.Y),
                double.MaxNative(High.Z, other.High.Z)
            )
        );

    /// <summary>The box with a margin along x and y.</summary>
    public Bounds Widened(double margin) => new(Low - new Point(margin, margin), High + new Point(margin, margin));

    /// <summary>Whether the boxes overlap or touch, seen along z.</summary>
    public bool MeetsInPlane(in Bounds other) =>
        Low.X <= other.High.X && other.Low.X <= High.X && Low.Y <= other.High.Y && other.Low.Y <= High.Y;

    /// <summary>Zero for a point inside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SquaredDistance(Point point)
    {
        var gap = new Point(Gap(point.X, Low.X, High.X), Gap(point.Y, Low.Y, High.Y), Gap(point.Z, Low.Z, High.Z));
        return gap.Dot(gap);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Gap(double value, double low, double high) =>
        double.MaxNative(0, double.MaxNative(low - value, value - high));
}
