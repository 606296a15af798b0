using System.Runtime.CompilerServices;
using FormCompiler.Elements;

namespace FormCompiler.Meshes;

/// <summary>The affine map x = x₀ + J X from the reference cell to one cell. Below three dimensions, J is padded with the identity.</summary>
internal readonly struct CellGeometry
{
    private readonly int dimension;
    private readonly Point origin;
    private readonly Triple columns;
    private readonly Triple inverseRows;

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
        this.dimension = dimension;
        origin = Point.From(coordinates.Slice(vertices[0] * dimension, dimension));
        var a = Point.From(coordinates.Slice(vertices[1] * dimension, dimension)) - origin;
        var b = dimension > 1 ? Point.From(coordinates.Slice(vertices[2] * dimension, dimension)) - origin : new(0, 1);
        var c = dimension > 2 ? Point.From(coordinates.Slice(vertices[3] * dimension, dimension)) - origin : new(0, 0, 1);
        (columns[0], columns[1], columns[2]) = (a, b, c);
        Determinant = a.Dot(b.Cross(c));
        var scale = 1 / Determinant;
        (inverseRows[0], inverseRows[1], inverseRows[2]) = (scale * b.Cross(c), scale * c.Cross(a), scale * a.Cross(b));
    }

    /// <summary>det J, of either sign.</summary>
    public double Determinant { get; }

    public double Volume => Math.Abs(Determinant) * ReferenceCell.Volume(dimension);

    /// <summary>The length of the longest edge.</summary>
    public double Diameter
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            var longest = 0.0;
            for (var end = 0; end < dimension; end++)
            {
                for (var start = -1; start < end; start++)
                {
                    var edge = start < 0 ? columns[end] : columns[end] - columns[start];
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
            for (var vertex = 0; vertex <= dimension; vertex++)
            {
                steepest = Math.Max(steepest, Gradient(vertex).Dot(Gradient(vertex)));
            }

            return 1 / Math.Sqrt(steepest);
        }
    }

    public Point Centroid => origin + Sum(columns) / (dimension + 1);

    /// <summary>∂x_i/∂X_j.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Jacobian(int i, int j) => columns[j][i];

    /// <summary>∂X_j/∂x_i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Inverse(int j, int i) => inverseRows[j][i];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Point ToPhysical(ReadOnlySpan<double> reference)
    {
        Point offset = default;
        for (var j = 0; j < dimension; j++)
        {
            offset += reference[j] * columns[j];
        }

        return origin + offset;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToReference(Point point, Span<double> reference)
    {
        for (var j = 0; j < dimension; j++)
        {
            reference[j] = inverseRows[j].Dot(point - origin);
        }
    }

    /// <summary>The gradient of the barycentric coordinate that is 1 at the vertex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point Gradient(int vertex) => vertex > 0 ? inverseRows[vertex - 1] : -1 * Sum(inverseRows);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Barycentric(int vertex, Point point) => (vertex == 0 ? 1 : 0) + Gradient(vertex).Dot(point - origin);

    /// <summary>The facet's length or area, and 1 for the end of an interval.</summary>
    public double FacetMeasure(int facet) => dimension == 1 ? 1 : dimension * Volume * Gradient(ReferenceCell.VertexOpposite(dimension, facet)).Length;

    /// <summary>The outward unit normal.</summary>
    public Point Normal(int facet) => default(Point) - Gradient(ReferenceCell.VertexOpposite(dimension, facet)).Unit;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Point Sum(in Triple vectors) => dimension switch { 1 => vectors[0], 2 => vectors[0] + vectors[1], _ => vectors[0] + vectors[1] + vectors[2] };

    [InlineArray(3)]
    private struct Triple
    {
        private Point first;
    }
}
