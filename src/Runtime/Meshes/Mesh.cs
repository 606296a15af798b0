using FormCompiler.Meshes;

namespace FormCompiler;

/// <summary>
/// A conforming mesh of intervals, triangles or tetrahedra, with its regions. A mesh never changes: every method that
/// alters it returns a new one, and any number of threads may share it.
/// </summary>
public sealed partial class Mesh
{
    private readonly Lazy<Bounds> _bounds;
    private readonly Lazy<ShapeEdges> _shapeEdges;
    private readonly Lazy<PointLocator> _locator;
    private readonly Lazy<int[]?> _spatialOrder;
    private int[]? _cellOwners;

    /// <summary>
    /// A mesh of data that is known to be valid. A mesh with the same cells and seam may lend its topology.
    /// </summary>
    internal Mesh(MeshData data, Topology? topology = null)
    {
        Data = data;
        Topology = topology ?? new Topology(data);
        Declared = this;
        Maps = data.Maps;

        var measured = new Lazy<Mesh>(FitForMeasures);
        CellRegions = Describe(data.CellGroups, cell => measured.Value.MapOf(cell).Volume);
        FacetRegions = Describe(data.FacetGroups, side =>
            measured.Value.MapOf(data.CellOf(side)).FacetMeasure(data.LocalFacetOf(side))
        );

        CurveRegions = Array.AsReadOnly(Array.ConvertAll(data.CurveGroups, group => DescribeCurve(group, measured)));
        PointRegions = Describe(data.PointGroups, _ => 1);

        var tree = new Lazy<CellTree>(() => new CellTree(this));
        _bounds = new(() => Bounds.Around(Coordinates, Dimension));
        _shapeEdges = new(() => new ShapeEdges(data, Topology.Unjoined));
        _locator = new(() => new PointLocator(this, tree.Value));
        _spatialOrder = new(() => CellLocality.IsScattered(data) ? tree.Value.Order : null);
    }

    // A variant with other maps. It shares all that does not depend on them.
    private Mesh(Mesh declared, int shapeOrder, CellMaps? maps)
    {
        Data = declared.Data;
        Topology = declared.Topology;
        Declared = declared;
        ShapeOrder = shapeOrder;
        Maps = maps;
        CellRegions = declared.CellRegions;
        FacetRegions = declared.FacetRegions;
        CurveRegions = declared.CurveRegions;
        PointRegions = declared.PointRegions;
        _bounds = declared._bounds;
        _shapeEdges = declared._shapeEdges;
        _locator = new(() => new PointLocator(this, new CellTree(this)));
        _spatialOrder = declared._spatialOrder;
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

    /// <summary>The tagged sets of edges in a mesh of tetrahedra.</summary>
    public IReadOnlyList<MeshRegion> CurveRegions { get; }

    /// <summary>The tagged sets of vertices that a file gave a mesh of triangles or tetrahedra.</summary>
    public IReadOnlyList<MeshRegion> PointRegions { get; }

    /// <summary>What was left out or changed in making this mesh, such as hexahedra that were split.</summary>
    public IReadOnlyList<string> Notes => Array.AsReadOnly(Data.Notes);

    internal MeshData Data { get; }

    internal Topology Topology { get; }

    /// <summary>[vertex, axis].</summary>
    internal double[] Coordinates => Data.Coordinates;

    /// <summary>[cell, local vertex], ascending within each cell.</summary>
    internal int[] Cells => Data.Cells;

    /// <summary>The box around the vertices.</summary>
    internal Bounds Bounds => _bounds.Value;

    /// <summary>The position of a vertex.</summary>
    public Point Vertex(int vertex)
    {
        CheckIndex(vertex, VertexCount, nameof(vertex));
        return Data.Vertex(vertex);
    }

    /// <summary>The vertices of a cell, in ascending order.</summary>
    public ReadOnlySpan<int> CellVertices(int cell)
    {
        CheckIndex(cell, CellCount, nameof(cell));
        return Data.Cell(cell);
    }

    /// <summary>The numbers of cells and vertices.</summary>
    public override string ToString()
    {
        var cellKind = Dimension switch
        {
            1 => "intervals",
            2 => "triangles",
            _ => "tetrahedra",
        };
        return FormattableString.Invariant($"{CellCount} {cellKind}, {VertexCount} vertices");
    }

    /// <summary>The map from the reference cell to a cell.</summary>
    internal CellMap MapOf(int cell) => new(this, cell);

    /// <summary>The MPI rank that owns each cell. The mesh is divided once, and keeps the result.</summary>
    internal int[] CellOwners(Func<Mesh, int[]> divide) => Declared._cellOwners ??= divide(Declared);

    internal Mesh WithNote(string note) => new(Data.WithNote(note), Topology);

    private static void CheckIndex(int index, int count, string name)
    {
        if ((uint)index >= count)
        {
            throw new ArgumentOutOfRangeException(
                name,
                FormattableString.Invariant($"There is no {name} {index}: they are numbered from 0 to {count - 1}.")
            );
        }
    }
}
