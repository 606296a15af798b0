using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Elements;

namespace FormCompiler.Meshes;

/// <summary>
/// The numbers of a mesh's vertices, edges and faces, and which cells they join. Each part is computed when first asked for.
/// Entities that periodicity identifies have one number.
/// </summary>
internal sealed class Topology
{
    private readonly int _dimension;
    private readonly int[] _cells;
    private readonly int[] _seam;
    private readonly Lazy<Adjacency> _vertexCells;
    private readonly Lazy<Numbering>[] _numberings;
    private readonly Lazy<int[]> _facetSides;
    private readonly Lazy<int[]> _boundaryFacets;

    public Topology(MeshData data)
    {
        (_dimension, _cells, _seam) = (data.Dimension, data.Cells, data.Seam);
        var vertexCount = data.VertexCount;
        Unjoined = IsPeriodic ? new Topology(data with { Seam = [] }) : this;
        _vertexCells = IsPeriodic
            ? Unjoined._vertexCells
            : new(() => Adjacency.Invert(_cells, _dimension + 1, vertexCount));
        _numberings = new Lazy<Numbering>[_dimension];
        for (var index = 0; index < _dimension; index++)
        {
            var entityDimension = index;
            _numberings[index] = new(() =>
                IsPeriodic ? JoinAcrossSeam(entityDimension)
                : entityDimension == 0 ? new(_cells, vertexCount)
                : Number(entityDimension)
            );
        }

        _facetSides = new(FindSides);
        _boundaryFacets = new(FindBoundary);
    }

    public bool IsPeriodic => _seam.Length > 0;

    /// <summary>The topology of the same cells without periodicity.</summary>
    public Topology Unjoined { get; }

    /// <summary>The cells around each vertex of <see cref="Mesh.Cells"/>, in ascending order. It does not cross a periodic seam.</summary>
    public Adjacency VertexCells => _vertexCells.Value;

    /// <summary>[facet, 2], holding cell * (dimension + 1) + local facet, the lower first. The second is −1 on the boundary.</summary>
    public int[] FacetSides => _facetSides.Value;

    public int[] BoundaryFacets => _boundaryFacets.Value;

    public int Count(int entityDimension) =>
        entityDimension == _dimension ? _cells.Length / (_dimension + 1) : _numberings[entityDimension].Value.Count;

    /// <summary>[cell, local entity], for entities of lower dimension than the cells.</summary>
    public int[] CellEntities(int entityDimension) => _numberings[entityDimension].Value.CellEntities;

    /// <summary>[cell, local edge]. An interval is its own edge.</summary>
    public int[] CellEdges() => _dimension == 1 ? [.. Enumerable.Range(0, Count(1))] : CellEntities(1);

    /// <summary>The other side of the same facet, or −1 on the boundary.</summary>
    public int Twin(int side)
    {
        var facet = CellEntities(_dimension - 1)[side];
        return FacetSides[2 * facet] == side ? FacetSides[2 * facet + 1] : FacetSides[2 * facet];
    }

    /// <summary>The side by which a region lists this side's facet.</summary>
    public int FirstSide(int side) => Unjoined.FacetSides[2 * Unjoined.CellEntities(_dimension - 1)[side]];

    /// <summary>
    /// Numbers edges or faces in the order of their lowest vertices. Those that start at one vertex are told apart by a chain
    /// for each second vertex, which holds their last vertices.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Numbering Number(int entityDimension)
    {
        var (local, around, corners) = (
            ReferenceCell.Entities(_dimension, entityDimension),
            VertexCells,
            _dimension + 1
        );
        var numbers = Pages.Uninitialised<int>(_cells.Length / corners * local.Length);
        var heads = new int[around.Starts.Length - 1];
        Array.Fill(heads, -1);
        var chain = new (int Last, int Next)[64];
        var count = 0;
        for (var vertex = 0; vertex < heads.Length; vertex++)
        {
            var first = count;
            if (chain.Length < around[vertex].Length * local.Length)
            {
                chain = new (int, int)[2 * around[vertex].Length * local.Length];
            }

            foreach (var cell in around[vertex])
            {
                var vertices = _cells.AsSpan(cell * corners, corners);
                for (var entity = 0; entity < local.Length; entity++)
                {
                    var ends = local[entity];
                    if (vertices[ends[0]] != vertex)
                    {
                        continue;
                    }

                    var (second, last) = (vertices[ends[1]], vertices[ends[^1]]);
                    var number = heads[second];
                    while (number >= first && chain[number - first].Last != last)
                    {
                        number = chain[number - first].Next;
                    }

                    if (number < first)
                    {
                        chain[count - first] = (last, heads[second]);
                        number = heads[second] = count++;
                    }

                    numbers[cell * local.Length + entity] = number;
                }
            }
        }

        return new(numbers, count);
    }

    private Numbering JoinAcrossSeam(int entityDimension)
    {
        var (local, corners) = (ReferenceCell.Entities(_dimension, entityDimension), _dimension + 1);
        var onFacet = Array.ConvertAll(ReferenceCell.Facets(_dimension), facet =>
            Enumerable.Range(0, local.Length).Where(entity => local[entity].All(facet.Contains)).ToArray()
        );
        var unjoined = Unjoined.CellEntities(entityDimension);
        int Entity(int side, int k) => unjoined[side / corners * local.Length + onFacet[side % corners][k]];

        var sets = new DisjointSets(Unjoined.Count(entityDimension));
        for (var pair = 0; pair < _seam.Length; pair += 2)
        {
            for (var k = 0; k < onFacet[0].Length; k++)
            {
                sets.Join(Entity(_seam[pair], k), Entity(_seam[pair + 1], k));
            }
        }

        var (classes, count) = sets.Number();
        return new(Array.ConvertAll(unjoined, entity => classes[entity]), count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] FindSides()
    {
        var facets = CellEntities(_dimension - 1);
        var sides = Pages.Uninitialised<int>(2 * Count(_dimension - 1));
        Array.Fill(sides, -1);
        for (var side = 0; side < facets.Length; side++)
        {
            sides[2 * facets[side] + (sides[2 * facets[side]] < 0 ? 0 : 1)] = side;
        }

        return sides;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] FindBoundary()
    {
        var (sides, boundary) = (FacetSides, new List<int>());
        for (var facet = 0; 2 * facet < sides.Length; facet++)
        {
            if (sides[2 * facet + 1] < 0)
            {
                boundary.Add(facet);
            }
        }

        return [.. boundary];
    }

    private sealed record Numbering(int[] CellEntities, int Count);
}
