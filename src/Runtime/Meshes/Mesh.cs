using FormCompiler.Meshes;

namespace FormCompiler;

/// <summary>
/// A conforming mesh of intervals, triangles or tetrahedra, with its regions. A mesh never changes: every method that
/// alters it returns a new one, and any number of threads may share it.
/// </summary>
public sealed partial class Mesh
{
    private readonly Lazy<Bounds> _bounds;
    private readonly Lazy<CellTree> _tree;
    private readonly Lazy<CurvedGeometry> _curvature;
    private readonly Lazy<PointLocator> _locator;
    private readonly Lazy<int[]?> _spatialOrder;

    /// <summary>A mesh of data that is known to be valid. One with the same cells and seam may lend its topology.</summary>
    internal Mesh(MeshData data, Topology? topology = null)
    {
        Data = data;
        Topology = topology ?? new(data);
        CellRegions = Array.AsReadOnly(
            Array.ConvertAll(data.CellGroups, group => new MeshRegion(group, cell => data.Straight(cell).Volume))
        );
        FacetRegions = Array.AsReadOnly(
            Array.ConvertAll(data.FacetGroups, group => new MeshRegion(group, data.SideMeasure))
        );
        _bounds = new(() => Bounds.Around(Coordinates, Dimension));
        _tree = new(() => new(data));
        _curvature = new(() => new(this));
        _locator = new(() => new(this, _tree.Value));
        _spatialOrder = new(() => CellTree.IsScattered(data) ? _tree.Value.Order : null);
    }

    /// <summary>1 for intervals, 2 for triangles and 3 for tetrahedra.</summary>
    public int Dimension => Data.Dimension;

    /// <summary>The number of cells.</summary>
    public int CellCount => Data.CellCount;

    /// <summary>The number of vertices. Each belongs to at least one cell.</summary>
    public int VertexCount => Data.VertexCount;

    /// <summary>The tagged sets of cells. They may overlap, and need not cover the mesh.</summary>
    public IReadOnlyList<MeshRegion> CellRegions { get; }

    /// <summary>The tagged sets of facets, on the boundary or inside. They may overlap.</summary>
    public IReadOnlyList<MeshRegion> FacetRegions { get; }

    /// <summary>What was left out or changed in making this mesh, such as the extra nodes of higher-order cells.</summary>
    public IReadOnlyList<string> Notes => Array.AsReadOnly(Data.Notes);

    internal MeshData Data { get; }

    internal Topology Topology { get; }

    /// <summary>[vertex, axis].</summary>
    internal double[] Coordinates => Data.Coordinates;

    /// <summary>[cell, local vertex], ascending within each cell.</summary>
    internal int[] Cells => Data.Cells;

    internal Bounds Bounds => _bounds.Value;

    internal bool IsPeriodic => Topology.IsPeriodic;

    internal bool IsCurved => Data.Curves.Length > 0;

    internal CurvedGeometry Curvature => _curvature.Value;

    /// <summary>The cells that have an edge on a curved region, in ascending order.</summary>
    internal IReadOnlyList<CurvedCell> CurvedCells => IsCurved ? Curvature.Cells : [];

    /// <summary>An order of the cells in which runs of a few hundred are compact in space, or null if their own order is one.</summary>
    internal int[]? SpatialOrder => _spatialOrder.Value;

    /// <summary>The position of a vertex.</summary>
    public Point Vertex(int vertex) => Data.Vertex(InRange(vertex, VertexCount, nameof(vertex)));

    /// <summary>The vertices of a cell, in ascending order.</summary>
    public ReadOnlySpan<int> CellVertices(int cell) => Data.Cell(InRange(cell, CellCount, nameof(cell)));

    /// <summary>The numbers of cells and vertices.</summary>
    public override string ToString() =>
        FormattableString.Invariant(
            $"{CellCount} {Dimension switch { 1 => "intervals", 2 => "triangles", _ => "tetrahedra" }}, {VertexCount} vertices"
        );

    /// <summary>The map from the reference cell to a cell.</summary>
    internal CellMap MapOf(int cell) => new(this, cell);

    internal Mesh WithNote(string note) => new(Data.WithNote(note), Topology);

    /// <inheritdoc cref="PointLocator.TryLocate"/>
    internal bool TryLocate(Point point, ref int cell, Span<double> reference) =>
        _locator.Value.TryLocate(point, ref cell, reference);

    /// <inheritdoc cref="PointLocator.Nearest"/>
    internal int Nearest(Point point, Span<double> reference) => _locator.Value.Nearest(point, reference);

    /// <inheritdoc cref="PointLocator.CellsAt"/>
    internal int[] CellsAt(Point point) => _locator.Value.CellsAt(point);

    private static int InRange(int index, int count, string name) =>
        (uint)index < count
            ? index
            : throw new ArgumentOutOfRangeException(
                name,
                FormattableString.Invariant($"There is no {name} {index}: they are numbered from 0 to {count - 1}.")
            );
}
