using System.Runtime.CompilerServices;

namespace FormCompiler.Meshes;

/// <summary>
/// The map from the reference cell to one cell of a mesh. Outside the Meshes folder it is the only way to a cell's
/// geometry, and whoever needs a derivative says at which point, so no caller depends on the map being affine.
/// </summary>
internal readonly struct CellMap
{
    /// <summary>A barycentric coordinate below this is the round-off of a point that lies on the facet.</summary>
    private const double OnFacet = 1e-14;

    private readonly Mesh _mesh;
    private readonly StraightCell _straight;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CellMap(Mesh mesh, int cell)
    {
        _mesh = mesh;
        Cell = cell;
        _straight = new StraightCell(mesh.Data, cell);
    }

    private CellMap(Mesh mesh, int cell, ReadOnlySpan<double> vertices)
    {
        _mesh = mesh;
        Cell = cell;
        _straight = new StraightCell(mesh.Dimension, vertices);
    }

    public int Cell { get; }

    public double Volume => _straight.Volume;

    /// <summary>The greatest distance between two vertices.</summary>
    public double Diameter => _straight.Diameter;

    /// <summary>The image of the reference cell's centroid.</summary>
    public Point Centroid => _straight.Centroid;

    /// <summary>Whether det J is positive.</summary>
    public bool IsPositive => _straight.Determinant > 0;

    /// <summary>J at the centroid, for those who need the cell's size and shape only roughly.</summary>
    public Jacobian CentralJacobian => _straight.Jacobian;

    private CurvedCell? Curved => _mesh.FindCurvedCell(Cell);

    /// <summary>The facet's length or area, and 1 for the end of an interval.</summary>
    public double FacetMeasure(int facet) => _straight.FacetMeasure(facet);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Jacobian JacobianAt(ReadOnlySpan<double> reference) => _straight.Jacobian;

    public Point ToPhysical(ReadOnlySpan<double> reference) => _straight.ToPhysical(reference);

    /// <summary>The inverse map, which goes on beyond the cell.</summary>
    public void ToReference(Point point, Span<double> reference) => _straight.ToReference(point, reference);

    /// <summary>The barycentric coordinate of a point that is 1 at the vertex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Barycentric(int vertex, Point point) => _straight.Barycentric(vertex, point);

    /// <summary>
    /// The image of a reference point, measured from the nearest vertex. So a vertex, and a coordinate that an edge or
    /// a face keeps constant, come out exactly: a function such as √y or atan2(y, x) is never asked about y = −1e-17.
    /// </summary>
    public Point ToPhysicalExactly(ReadOnlySpan<double> reference)
    {
        Span<double> weights = stackalloc double[4];
        weights[0] = 1;
        for (var axis = 0; axis < reference.Length; axis++)
        {
            weights[axis + 1] = reference[axis];
            weights[0] -= reference[axis];
        }

        var nearest = 0;
        for (var vertex = 1; vertex <= reference.Length; vertex++)
        {
            if (weights[vertex] > weights[nearest])
            {
                nearest = vertex;
            }
        }

        var data = _mesh.Data;
        var vertices = data.Cell(Cell);
        var origin = data.Vertex(vertices[nearest]);
        Point offset = default;
        for (var vertex = 0; vertex < vertices.Length; vertex++)
        {
            var weight = weights[vertex] < OnFacet ? 0 : weights[vertex];
            offset += weight * (data.Vertex(vertices[vertex]) - origin);
        }

        return origin + offset;
    }

    /// <summary>
    /// Moves a point of the cell by a share of the way to where it would be if the cell were bent onto the true shapes.
    /// </summary>
    public Point TowardShapes(Point position, ReadOnlySpan<double> reference, double share = 1) =>
        Curved is { } curved ? position + curved.Displacement(reference, share) : position;

    /// <summary>
    /// The affine map that is tangent, at a reference point, to the cell bent by a share of the way onto the true
    /// shapes. Its vertices are written as [vertex, axis].
    /// </summary>
    public CellMap TangentTowardShapes(ReadOnlySpan<double> reference, double share, Span<double> vertices)
    {
        var data = _mesh.Data;
        var dimension = data.Dimension;
        for (var corner = 0; corner <= dimension; corner++)
        {
            data.Vertex(data.Cell(Cell)[corner]).CopyTo(vertices.Slice(corner * dimension, dimension));
        }

        Curved?.MoveToTangent(reference, share, vertices);
        return new CellMap(_mesh, Cell, vertices);
    }
}
