using System.Runtime.CompilerServices;

namespace FormCompiler;

/// <summary>A position in space. The coordinates that a mesh of lower dimension lacks are zero.</summary>
/// <param name="X">The first coordinate.</param>
/// <param name="Y">The second coordinate.</param>
/// <param name="Z">The third coordinate.</param>
public readonly record struct Point(double X, double Y = 0, double Z = 0)
{
    /// <summary>The coordinate along axis 0, 1 or 2.</summary>
    public double this[int axis] =>
        axis switch
        {
            0 => X,
            1 => Y,
            2 => Z,
            _ => throw new ArgumentOutOfRangeException(nameof(axis), axis, "A point has the axes 0, 1 and 2."),
        };

    /// <summary>The point (x, y).</summary>
    public static implicit operator Point((double X, double Y) point) => new(point.X, point.Y);

    /// <summary>The point (x, y, z).</summary>
    public static implicit operator Point((double X, double Y, double Z) point) => new(point.X, point.Y, point.Z);

    /// <summary>The coordinates in the invariant culture, without z where it is zero.</summary>
    public override string ToString() =>
        Z == 0 ? FormattableString.Invariant($"({X}, {Y})") : FormattableString.Invariant($"({X}, {Y}, {Z})");

    /// <summary>The point with the given one to three coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Point From(ReadOnlySpan<double> coordinates) =>
        new(coordinates[0], coordinates.Length > 1 ? coordinates[1] : 0, coordinates.Length > 2 ? coordinates[2] : 0);

    /// <summary>Writes as many coordinates as there is room for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void CopyTo(Span<double> coordinates)
    {
        for (var axis = 0; axis < coordinates.Length; axis++)
        {
            coordinates[axis] = axis switch
            {
                0 => X,
                1 => Y,
                _ => Z,
            };
        }
    }
}
