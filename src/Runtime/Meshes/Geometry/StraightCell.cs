using System.Runtime.CompilerServices;
using FormCompiler.Elements;

namespace FormCompiler.Meshes;

/// <summary>
/// The simplex that a cell's vertices span, with its affine map x = x₀ + J X. Meshes use it to refine, check and
/// search themselves. All other code asks a <see cref="CellMap"/>.
/// </summary>
internal readonly struct StraightCell
{
    private readonly Point _origin;
    private readonly Jacobian _jacobian;

    public StraightCell(MeshData data, int cell)
        : this(data.Dimension, data.Coordinates, data.Cell(cell)) { }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private StraightCell(int dimension, ReadOnlySpan<double> coordinates, ReadOnlySpan<int> vertices)
    {
        _origin = Corner(coordinates, vertices[0], dimension);
        var first = Corner(coordinates, vertices[1], dimension) - _origin;
        var second = dimension > 1 ? Corner(coordinates, vertices[2], dimension) - _origin : new Point(0, 1);
        var third = dimension > 2 ? Corner(coordinates, vertices[3], dimension) - _origin : new Point(0, 0, 1);
        _jacobian = new Jacobian(dimension, first, second, third);
    }

    public Point Origin => _origin;

    public Jacobian Jacobian => _jacobian;

    /// <summary>det J, of either sign.</summary>
    public double Determinant => _jacobian.Determinant;

    public double Volume => Math.Abs(Determinant) * ReferenceCell.Volume(Dimension);

    /// <summary>The length of the longest edge.</summary>
    public double Diameter
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            var longest = 0.0;
            for (var end = 0; end < Dimension; end++)
            {
                var fromOrigin = _jacobian.Column(end);
                longest = Math.Max(longest, fromOrigin.Dot(fromOrigin));
                for (var start = 0; start < end; start++)
                {
                    var edge = fromOrigin - _jacobian.Column(start);
                    longest = Math.Max(longest, edge.Dot(edge));
                }
            }

            return Math.Sqrt(longest);
        }
    }

    /// <summary>The least distance from a vertex to the plane of the facet opposite.</summary>
    public double Thickness
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            var steepest = 0.0;
            for (var vertex = 0; vertex <= Dimension; vertex++)
            {
                steepest = Math.Max(steepest, Gradient(vertex).Dot(Gradient(vertex)));
            }

            return 1 / Math.Sqrt(steepest);
        }
    }

    public Point Centroid => _origin + _jacobian.SumOfColumns() / (Dimension + 1);

    private int Dimension => _jacobian.Dimension;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Point ToPhysical(ReadOnlySpan<double> reference) => _origin + OffsetOf(reference);

    /// <summary>J X: the way from the first vertex to the image of a reference point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point OffsetOf(ReadOnlySpan<double> reference)
    {
        Point offset = default;
        for (var axis = 0; axis < Dimension; axis++)
        {
            offset += reference[axis] * _jacobian.Column(axis);
        }

        return offset;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToReference(Point point, Span<double> reference)
    {
        for (var axis = 0; axis < Dimension; axis++)
        {
            reference[axis] = Gradient(axis + 1).Dot(point - _origin);
        }
    }

    /// <inheritdoc cref="Jacobian.Gradient"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point Gradient(int vertex) => _jacobian.Gradient(vertex);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Barycentric(int vertex, Point point) => (vertex == 0 ? 1 : 0) + Gradient(vertex).Dot(point - _origin);

    /// <summary>The facet's length or area, and 1 for the end of an interval.</summary>
    public double FacetMeasure(int facet) =>
        Dimension == 1 ? 1 : Dimension * Volume * Gradient(ReferenceCell.VertexOpposite(Dimension, facet)).Length;

    /// <summary>The outward unit normal.</summary>
    public Point Normal(int facet) => _jacobian.Normal(facet);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Point Corner(ReadOnlySpan<double> coordinates, int vertex, int dimension) =>
        Point.From(coordinates.Slice(vertex * dimension, dimension));
}
