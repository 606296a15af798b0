using System.Runtime.CompilerServices;
using FormCompiler.Meshes;

namespace FormCompiler.Sketches;

/// <summary>The measures of a triangle by which it is refined.</summary>
internal readonly struct TriangleShape
{
    private readonly Point _origin;

    // The ways along the shortest edge, and from its origin to the apex.
    private readonly Point _along;
    private readonly Point _toApex;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TriangleShape(Triangulation mesh, int triangle)
    {
        var shortestLength = double.MaxValue;
        for (var edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
        {
            var length = (mesh.End(edge) - mesh.Start(edge)).Length;
            Shortest = length < shortestLength ? edge : Shortest;
            Longest = length > LongestLength ? edge : Longest;
            shortestLength = Math.Min(shortestLength, length);
            LongestLength = Math.Max(LongestLength, length);
        }

        _origin = mesh.Start(Shortest);
        _along = mesh.End(Shortest) - _origin;
        _toApex = mesh.Apex(Shortest) - _origin;
    }

    /// <summary>The half-edge that is shortest.</summary>
    public int Shortest { get; }

    /// <summary>The half-edge that is longest.</summary>
    public int Longest { get; }

    public double LongestLength { get; }

    public double SineOfLeastAngle => TwiceArea / (_toApex.Length * (_toApex - _along).Length);

    /// <summary>The centre of the circle through its corners.</summary>
    public Point CircleCentre
    {
        get
        {
            var turned = _along.Dot(_along) * _toApex - _toApex.Dot(_toApex) * _along;
            return _origin + new Point(turned.Y, -turned.X) / (2 * TwiceArea);
        }
    }

    private double TwiceArea => _along.Cross(_toApex).Z;
}
