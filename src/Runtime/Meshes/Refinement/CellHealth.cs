using System.Runtime.CompilerServices;
using FormCompiler.Elements;

namespace FormCompiler.Meshes;

/// <summary>
/// Compares a cell whose vertices move with the same cell before. Health is its quality as a share of what it was, and is negative
/// if it has turned over. Quality is det J over the size to the power of the dimension, scaled to be 1 for a regular simplex.
/// </summary>
internal sealed class CellHealth
{
    /// <summary>A cell needs no more quality than this, however good it was.</summary>
    private const double GoodQuality = 0.5;

    /// <summary>Below this health the penalty follows its tangent, so that it stays finite for a cell that has turned over.</summary>
    private const double Knee = 0.1;

    private const double CornerWeight = 8;

    private readonly MeshData _after;
    private readonly int _cell;
    private readonly double[]? _bulges;
    private readonly double _firstSize;

    /// <summary>The quality and the corners' sines that count as full health, with their signs.</summary>
    private readonly double _fullQuality;
    private readonly double[] _fullSines;

    /// <summary>The bulges are the cell's <see cref="CurvedCell.Offsets"/>, if it has any.</summary>
    public CellHealth(MeshData before, MeshData after, int cell, double[]? bulges)
    {
        (_after, _cell, _bulges) = (after, cell, bulges);
        (var determinant, _firstSize) = Measure(before);
        _fullQuality = Math.Clamp(Quality(determinant, _firstSize), -GoodQuality, GoodQuality);
        _fullSines = bulges is null ? [] : new double[before.Corners];
        for (var corner = 0; corner < _fullSines.Length; corner++)
        {
            _fullSines[corner] = Math.Clamp(Sine(before, corner, null), -GoodQuality, GoodQuality);
        }
    }

    /// <summary>Neither shrinking nor, once it has turned over, stretching makes a cell healthier.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Present()
    {
        var (determinant, size) = Measure(_after);
        return Quality(determinant, determinant * _fullQuality < 0 ? _firstSize : Math.Max(_firstSize, size))
            / _fullQuality;
    }

    /// <summary>
    /// The same for the cell's worst corner, with its curved edges replaced by their tangents. Ever smaller children approach
    /// that corner, so a concave shape must leave room for it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Eventual()
    {
        var least = 1.0;
        for (var corner = 0; corner < _fullSines.Length; corner++)
        {
            least = Math.Min(least, Sine(_after, corner, _bulges) / _fullSines[corner]);
        }

        return least;
    }

    /// <summary>What to minimise: it grows steeply as the cell flattens, and gently as its corners close.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Penalty()
    {
        var (present, closing) = (Math.Min(1, Present()), 1 - Eventual());
        var flatness = (present > Knee ? 1 / present : (2 * Knee - present) / (Knee * Knee)) - 1;
        return flatness * flatness + CornerWeight * closing * closing;
    }

    /// <summary>The determinant of the unit vectors along the edges at a corner. A parabola's tangent is its chord plus four times its bulge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Sine(MeshData data, int corner, double[]? offsets)
    {
        Span<Point> directions = [default, new(0, 1), new(0, 0, 1)];
        var (edges, origin) = (ReferenceCell.Entities(data.Dimension, 1), data.Vertex(data.Cell(_cell)[corner]));
        for (int edge = 0, found = 0; edge < edges.Length; edge++)
        {
            if (edges[edge][0] == corner || edges[edge][1] == corner)
            {
                var chord = data.Vertex(data.Cell(_cell)[edges[edge][0] + edges[edge][1] - corner]) - origin;
                var tangent = offsets is null
                    ? chord
                    : chord + 4 * Point.From(offsets.AsSpan(edge * data.Dimension, data.Dimension));
                directions[found++] = 1 / tangent.Length * tangent;
            }
        }

        return directions[0].Dot(directions[1].Cross(directions[2]));
    }

    private double Quality(double determinant, double squaredSize) =>
        determinant / (squaredSize * Math.Sqrt(_after.Dimension == 2 ? 0.75 : 0.5 * squaredSize));

    /// <summary>det J, and the mean of the squares of the edges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Determinant, double SquaredSize) Measure(MeshData data)
    {
        var vertices = data.Cell(_cell);
        var origin = data.Vertex(vertices[0]);
        var (a, b, c) = (
            data.Vertex(vertices[1]) - origin,
            data.Vertex(vertices[2]) - origin,
            data.Vertex(vertices[^1]) - origin
        );
        var triangle = a.Dot(a) + b.Dot(b) + (b - a).Dot(b - a);
        return data.Dimension == 2
            ? (a.Cross(b).Z, triangle / 3)
            : (a.Cross(b).Dot(c), (triangle + c.Dot(c) + (c - a).Dot(c - a) + (c - b).Dot(c - b)) / 6);
    }
}
