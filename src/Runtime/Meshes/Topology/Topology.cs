using System.Runtime.CompilerServices;
using FormCompiler.Algebra;

namespace FormCompiler.Meshes;

/// <summary>
/// The numbers of a mesh's vertices, edges and faces, and which cells they join. Each part is computed when first
/// asked for. Entities that periodicity identifies have one number.
/// </summary>
internal sealed class Topology
{
    /// <summary>Stands for the second side that a boundary facet lacks.</summary>
    public const int NoSide = -1;

    private readonly int _dimension;
    private readonly int _vertexCount;
    private readonly int[] _cells;
    private readonly int[] _seam;
    private readonly Lazy<Adjacency> _vertexCells;

    /// <summary>One for each dimension below that of the cells.</summary>
    private readonly Lazy<EntityNumbering>[] _numberings;

    private readonly Lazy<int[]> _facetSides;
    private readonly Lazy<int[]> _boundaryFacets;

    public Topology(MeshData data)
    {
        _dimension = data.Dimension;
        _vertexCount = data.VertexCount;
        _cells = data.Cells;
        _seam = data.Seam;
        Unjoined = IsPeriodic ? new Topology(data with { Seam = [] }) : this;
        _vertexCells = IsPeriodic ? Unjoined._vertexCells : new(FindVertexCells);
        _numberings = [.. Enumerable.Range(0, _dimension).Select(k => new Lazy<EntityNumbering>(() => Number(k)))];
        _facetSides = new(FindFacetSides);
        _boundaryFacets = new(FindBoundaryFacets);
    }

    public bool IsPeriodic => _seam.Length > 0;

    /// <summary>The topology of the same cells without periodicity.</summary>
    public Topology Unjoined { get; }

    /// <summary>
    /// The cells around each vertex of <see cref="Mesh.Cells"/>, in ascending order. It does not cross a periodic seam.
    /// </summary>
    public Adjacency VertexCells => _vertexCells.Value;

    /// <summary>
    /// [facet, 2], holding sides as <see cref="MeshData"/> numbers them, the lower first. On the boundary the second is
    /// <see cref="NoSide"/>.
    /// </summary>
    public int[] FacetSides => _facetSides.Value;

    /// <summary>The facets with one side, in ascending order.</summary>
    public int[] BoundaryFacets => _boundaryFacets.Value;

    /// <summary>[side], holding its facet.</summary>
    private int[] SideFacets => CellEntities(_dimension - 1);

    public int Count(int entityDimension) =>
        entityDimension == _dimension ? _cells.Length / (_dimension + 1) : _numberings[entityDimension].Value.Count;

    /// <summary>[cell, local entity], for entities of lower dimension than the cells.</summary>
    public int[] CellEntities(int entityDimension) => _numberings[entityDimension].Value.CellEntities;

    /// <summary>[cell, local edge]. An interval is its own edge.</summary>
    public int[] CellEdges() => _dimension == 1 ? [.. Enumerable.Range(0, Count(1))] : CellEntities(1);

    /// <summary>The cells that have any of the vertices, in ascending order.</summary>
    public int[] CellsAround(IEnumerable<int> vertices)
    {
        var cells = new List<int>();
        foreach (var vertex in vertices)
        {
            cells.AddRange(VertexCells[vertex]);
        }

        return Groups.Ascending([.. cells]);
    }

    /// <summary>The other side of the same facet, or <see cref="NoSide"/> on the boundary.</summary>
    public int Twin(int side)
    {
        var facet = SideFacets[side];
        var first = FacetSides[2 * facet];
        return side == first ? FacetSides[2 * facet + 1] : first;
    }

    public bool IsOnBoundary(int side) => Twin(side) == NoSide;

    /// <summary>The side by which a region lists this side's facet. It does not cross a periodic seam.</summary>
    public int FirstSide(int side) => Unjoined.FacetSides[2 * Unjoined.SideFacets[side]];

    private Adjacency FindVertexCells() => Adjacency.Invert(_cells, _dimension + 1, _vertexCount);

    private EntityNumbering Number(int entityDimension)
    {
        if (IsPeriodic)
        {
            return Unjoined._numberings[entityDimension].Value.JoinedAcross(_seam, _dimension, entityDimension);
        }

        return entityDimension == 0
            ? new EntityNumbering(_cells, _vertexCount)
            : EntityNumbering.ByLowestVertex(_dimension, entityDimension, _cells, VertexCells);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] FindFacetSides()
    {
        var sideFacets = SideFacets;
        var facetSides = Pages.Uninitialised<int>(2 * Count(_dimension - 1));
        Array.Fill(facetSides, NoSide);
        for (var side = 0; side < sideFacets.Length; side++)
        {
            var row = 2 * sideFacets[side];
            var column = facetSides[row] == NoSide ? 0 : 1;
            facetSides[row + column] = side;
        }

        return facetSides;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] FindBoundaryFacets()
    {
        var facetSides = FacetSides;
        var boundary = new List<int>();
        for (var facet = 0; 2 * facet < facetSides.Length; facet++)
        {
            if (facetSides[2 * facet + 1] == NoSide)
            {
                boundary.Add(facet);
            }
        }

        return [.. boundary];
    }
}
