using System.Runtime.CompilerServices;
using FormCompiler.Elements;

namespace FormCompiler.Meshes;

/// <summary>
/// Compares a cell whose vertices move with the same cell before. Health is its quality as a share of what it was, and
/// is negative if it has turned over. Quality is det J over the size to the power of the dimension, scaled to be 1 for
/// a regular simplex.
/// </summary>
internal sealed class CellHealth
{
    /// <summary>A cell needs no more quality than this, however good it was.</summary>
    private const double GoodQuality = 0.5;

    /// <summary>
    /// Below this health the penalty 1 / health follows its tangent, so that it stays finite for a cell that has turned
    /// over.
    /// </summary>
    private const double LinearBelow = 0.1;

    /// <summary>The weight in the penalty of a corner that closes, against that of a cell that flattens.</summary>
    private const double CornerWeight = 8;

    private readonly MeshData _before;
    private readonly MeshData _after;
    private readonly int _cell;

    // For each edge, how far the shapes move its midpoint. Null for a cell with no edge on a shape.
    private readonly Point[]? _offsets;
    private readonly double _originalSquaredSize;

    /// <summary>The quality that counts as full health, with the sign of the original det J.</summary>
    private readonly double _fullQuality;

    /// <summary>
    /// The sine that counts as full health at each corner. It is empty for a cell with no curved edge.
    /// </summary>
    private readonly double[] _fullSines;

    /// <summary>The health follows the coordinates of <paramref name="after"/> as they change.</summary>
    public CellHealth(MeshData before, MeshData after, int cell, Point[]? midpointOffsets)
    {
        _before = before;
        _after = after;
        _cell = cell;
        _offsets = midpointOffsets;
        var (determinant, squaredSize) = Measure(before);
        _originalSquaredSize = squaredSize;
        _fullQuality = Math.Clamp(Quality(determinant, squaredSize), -GoodQuality, GoodQuality);
        _fullSines = midpointOffsets is null ? [] : new double[before.Corners];
        for (var corner = 0; corner < _fullSines.Length; corner++)
        {
            _fullSines[corner] = Math.Clamp(CornerSine(before, corner, offsets: null), -GoodQuality, GoodQuality);
        }
    }

    /// <summary>The cell before its vertices moved.</summary>
    public StraightCell Original => _before.Straight(_cell);

    /// <summary>
    /// The health of the straight cell. Neither shrinking nor, once it has turned over, stretching improves it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Present()
    {
        var (determinant, squaredSize) = Measure(_after);
        var hasTurnedOver = determinant * _fullQuality < 0;
        var countedSize = hasTurnedOver ? _originalSquaredSize : Math.Max(_originalSquaredSize, squaredSize);
        return Quality(determinant, countedSize) / _fullQuality;
    }

    /// <summary>
    /// The health of the cell's worst corner, with its curved edges replaced by their tangents. Ever smaller children
    /// approach that corner, so a concave shape must leave room for it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double AtCorners()
    {
        var least = 1.0;
        for (var corner = 0; corner < _fullSines.Length; corner++)
        {
            least = Math.Min(least, CornerSine(_after, corner, _offsets) / _fullSines[corner]);
        }

        return least;
    }

    /// <summary>What to minimise: it grows steeply as the cell flattens, and gently as its corners close.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Penalty()
    {
        var health = Math.Min(1, Present());
        var reciprocal = health > LinearBelow ? 1 / health : (2 * LinearBelow - health) / (LinearBelow * LinearBelow);
        var flatness = reciprocal - 1;
        var closing = 1 - AtCorners();
        return flatness * flatness + CornerWeight * closing * closing;
    }

    /// <summary>The determinant of the unit tangents of the edges that leave a corner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double CornerSine(MeshData data, int corner, Point[]? offsets)
    {
        // A triangle fills the first two, and keeps the z axis as its third.
        Span<Point> tangents = [default, default, new Point(0, 0, 1)];
        var found = 0;
        var edges = ReferenceCell.Entities(data.Dimension, 1);
        var vertices = data.Cell(_cell);
        var origin = data.Vertex(vertices[corner]);
        for (var edge = 0; edge < edges.Length; edge++)
        {
            var ends = edges[edge];
            if (ends[0] != corner && ends[1] != corner)
            {
                continue;
            }

            // A parabola's tangent at an end is its chord plus four times the offset of its midpoint.
            var otherEnd = ends[0] == corner ? ends[1] : ends[0];
            var chord = data.Vertex(vertices[otherEnd]) - origin;
            var tangent = offsets is null ? chord : chord + 4 * offsets[edge];
            tangents[found] = 1 / tangent.Length * tangent;
            found++;
        }

        return tangents[0].Dot(tangents[1].Cross(tangents[2]));
    }

    /// <summary>
    /// With edges of length h, a regular triangle has det J = h² √(3/4), and a tetrahedron h² √(h²/2).
    /// </summary>
    private double Quality(double determinant, double squaredSize) =>
        determinant / (squaredSize * Math.Sqrt(_after.Dimension == 2 ? 0.75 : 0.5 * squaredSize));

    /// <summary>det J, and the mean of the squares of the edges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Determinant, double SquaredSize) Measure(MeshData data)
    {
        var vertices = data.Cell(_cell);
        var origin = data.Vertex(vertices[0]);
        var a = data.Vertex(vertices[1]) - origin;
        var b = data.Vertex(vertices[2]) - origin;
        var triangleSquares = a.Dot(a) + b.Dot(b) + (b - a).Dot(b - a);
        if (data.Dimension == 2)
        {
            return (a.Cross(b).Z, triangleSquares / 3);
        }

        var c = data.Vertex(vertices[3]) - origin;
        var allSquares = triangleSquares + c.Dot(c) + (c - a).Dot(c - a) + (c - b).Dot(c - b);
        return (a.Cross(b).Dot(c), allSquares / 6);
    }
}
