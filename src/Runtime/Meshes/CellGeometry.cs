using System.Runtime.CompilerServices;
using FormCompiler.Elements;

namespace FormCompiler.Meshes;

/// <summary>The affine map x = x₀ + J X from the reference cell to one cell. Below three dimensions, J is padded with the identity.</summary>
internal readonly struct CellGeometry
{
    private readonly int _dimension;
    private readonly Point _origin;
    private readonly Triple _columns;
    private readonly Triple _inverseRows;

    public CellGeometry(Mesh mesh, int cell)
        : this(mesh.Data, cell)
    {
    }

    /// <summary>A cell with the vertices [vertex, axis].</summary>
    public CellGeometry(int dimension, ReadOnlySpan<double> vertices)
        : this(dimension, vertices, [0, 1, 2, 3])
    {
    }

    public CellGeometry(MeshData data, int cell)
        : this(data.Dimension, data.Coordinates, data.Cell(cell))
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private CellGeometry(int dimension, ReadOnlySpan<double> coordinates, ReadOnlySpan<int> vertices)
    {
        _dimension = dimension;
        _origin = Point.From(coordinates.Slice(vertices[0] * dimension, dimension));
        var a = Point.From(coordinates.Slice(vertices[1] * dimension, dimension)) - _origin;
        var b = dimension > 1 ? Point.From(coordinates.Slice(vertices[2] * dimension, dimension)) - _origin : new(0, 1);
        var c = dimension > 2 ? Point.From(coordinates.Slice(vertices[3] * dimension, dimension)) - _origin : new(0, 0, 1);
        (_columns[0], _columns[1], _columns[2]) = (a, b, c);
        Determinant = a.Dot(b.Cross(c));
        var scale = 1 / Determinant;
        (_inverseRows[0], _inverseRows[1], _inverseRows[2]) = (scale * b.Cross(c), scale * c.Cross(a), scale * a.Cross(b));
    }

    /// <summary>det J, of either sign.</summary>
    public double Determinant { get; }

    public double Volume => Math.Abs(Determinant) * ReferenceCell.Volume(_dimension);

    /// <summary>The length of the longest edge.</summary>
    public double Diameter
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            var longest = 0.0;
            for (var end = 0; end < _dimension; end++)
            {
                for (var start = -1; start < end; start++)
                {
                    var edge = start < 0 ? _columns[end] : _columns[end] - _columns[start];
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
            for (var vertex = 0; vertex <= _dimension; vertex++)
            {
                steepest = Math.Max(steepest, Gradient(vertex).Dot(Gradient(vertex)));
            }

            return 1 / Math.Sqrt(steepest);
        }
    }

    public Point Centroid => _origin + Sum(_columns) / (_dimension + 1);

    /// <summary>∂x_i/∂X_j.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Jacobian(int i, int j) => _columns[j][i];

    /// <summary>∂X_j/∂x_i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Inverse(int j, int i) => _inverseRows[j][i];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Point ToPhysical(ReadOnlySpan<double> reference)
    {
        Point offset = default;
        for (var j = 0; j < _dimension; j++)
        {
            offset += reference[j] * _columns[j];
        }

        return _origin + offset;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToReference(Point point, Span<double> reference)
    {
        for (var j = 0; j < _dimension; j++)
        {
            reference[j] = _inverseRows[j].Dot(point - _origin);
        }
    }

    /// <summary>The gradient of the barycentric coordinate that is 1 at the vertex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point Gradient(int vertex) => vertex > 0 ? _inverseRows[vertex - 1] : -1 * Sum(_inverseRows);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Barycentric(int vertex, Point point) => (vertex == 0 ? 1 : 0) + Gradient(vertex).Dot(point - _origin);

    /// <summary>The facet's length or area, and 1 for the end of an interval.</summary>
    public double FacetMeasure(int facet) => _dimension == 1 ? 1 : _dimension * Volume * Gradient(ReferenceCell.VertexOpposite(_dimension, facet)).Length;

    /// <summary>The outward unit normal.</summary>
    public Point Normal(int facet) => default(Point) - Gradient(ReferenceCell.VertexOpposite(_dimension, facet)).Unit;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Point Sum(in Triple vectors) => _dimension switch { 1 => vectors[0], 2 => vectors[0] + vectors[1], _ => vectors[0] + vectors[1] + vectors[2] };

    [InlineArray(3)]
    private struct Triple
    {
        private Point _first;
    }
}
