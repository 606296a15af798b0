using System.Runtime.CompilerServices;

namespace FormCompiler.Meshes;

/// <summary>Vector arithmetic on points. It is kept out of <see cref="Point"/>, which is public.</summary>
internal static class PointArithmetic
{
    /// <summary>The distance from 1 to the next double.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    extension(Point a)
    {
        public double Length => Math.Sqrt(a.Dot(a));

        /// <summary>The largest coordinate in size, which sets the round-off of a position.</summary>
        public double Magnitude => Math.Max(Math.Abs(a.X), Math.Max(Math.Abs(a.Y), Math.Abs(a.Z)));

        public Point Unit => a / a.Length;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Point operator +(Point p, Point q) => new(p.X + q.X, p.Y + q.Y, p.Z + q.Z);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Point operator -(Point p, Point q) => new(p.X - q.X, p.Y - q.Y, p.Z - q.Z);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Point operator *(double factor, Point p) => new(factor * p.X, factor * p.Y, factor * p.Z);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Point operator /(Point p, double divisor) => new(p.X / divisor, p.Y / divisor, p.Z / divisor);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Dot(Point b) => a.X * b.X + a.Y * b.Y + a.Z * b.Z;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Point Cross(Point b) => new(a.Y * b.Z - a.Z * b.Y, a.Z * b.X - a.X * b.Z, a.X * b.Y - a.Y * b.X);

        /// <summary>The angle between two directions, from 0 to π.</summary>
        public double AngleTo(Point b) => Math.Atan2(a.Cross(b).Length, a.Dot(b));

        /// <summary>The point without the coordinates that a mesh of this dimension lacks.</summary>
        public Point Flattened(int dimension) => new(a.X, dimension > 1 ? a.Y : 0, dimension > 2 ? a.Z : 0);

        /// <summary>The coordinates of a dimension, rounded to the power of ten at or above a length.</summary>
        public string ToText(int dimension, double length)
        {
            var unit = Math.Pow(10, Math.Ceiling(Math.Log10(length)));

            // Adding zero turns −0 into 0.
            var rounded = Enumerable.Range(0, dimension).Select(axis => (Math.Round(a[axis] / unit) * unit) + 0.0);
            var texts = rounded.Select(coordinate => FormattableString.Invariant($"{coordinate:G14}"));
            return $"({string.Join(", ", texts)})";
        }

        /// <summary>The part that is perpendicular to a unit vector.</summary>
        public Point Across(Point direction) => a - a.Dot(direction) * direction;
    }

    /// <summary>The mean, formed so that a coordinate which all the points share comes out exactly.</summary>
    public static Point Mean(ReadOnlySpan<Point> points)
    {
        Point sum = default;
        foreach (var point in points)
        {
            sum += point - points[0];
        }

        return points[0] + sum / points.Length;
    }
}
