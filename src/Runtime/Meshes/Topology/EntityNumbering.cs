using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Elements;

namespace FormCompiler.Meshes;

/// <summary>The numbers of a mesh's vertices, of its edges or of its faces, as a table [cell, local entity].</summary>
internal sealed record EntityNumbering(int[] CellEntities, int Count)
{
    private const int EndOfChain = -1;

    /// <summary>Numbers edges or faces in the order of their lowest vertices.</summary>
    /// <remarks>
    /// The entities that start at one vertex are told apart without hashing. Those with the same second vertex form a
    /// linked chain, whose links hold their last vertices. A number below the first that this vertex gave out ends a
    /// chain, so nothing has to be cleared between vertices.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static EntityNumbering ByLowestVertex(int dimension, int entityDimension, int[] cells, Adjacency vertexCells)
    {
        var localEntities = ReferenceCell.Entities(dimension, entityDimension);
        var corners = dimension + 1;
        var numbers = Pages.Uninitialised<int>(cells.Length / corners * localEntities.Length);
        var chainHeads = new int[vertexCells.Starts.Length - 1];
        Array.Fill(chainHeads, EndOfChain);
        Link[] links = [];
        var count = 0;
        for (var vertex = 0; vertex < chainHeads.Length; vertex++)
        {
            var firstNumber = count;
            var mostLinks = vertexCells[vertex].Length * localEntities.Length;
            if (links.Length < mostLinks)
            {
                links = new Link[2 * mostLinks];
            }

            foreach (var cell in vertexCells[vertex])
            {
                var vertices = cells.AsSpan(cell * corners, corners);
                for (var entity = 0; entity < localEntities.Length; entity++)
                {
                    var localVertices = localEntities[entity];
                    if (vertices[localVertices[0]] != vertex)
                    {
                        continue;
                    }

                    var second = vertices[localVertices[1]];
                    var last = vertices[localVertices[^1]];
                    var number = chainHeads[second];
                    while (number >= firstNumber && links[number - firstNumber].LastVertex != last)
                    {
                        number = links[number - firstNumber].Next;
                    }

                    if (number < firstNumber)
                    {
                        number = count;
                        count++;
                        links[number - firstNumber] = new Link(last, chainHeads[second]);
                        chainHeads[second] = number;
                    }

                    numbers[cell * localEntities.Length + entity] = number;
                }
            }
        }

        return new EntityNumbering(numbers, count);
    }

    /// <summary>The numbering in which the entities that a <see cref="MeshData.Seam"/> identifies are one.</summary>
    public EntityNumbering JoinedAcross(int[] seam, int dimension, int entityDimension)
    {
        var localEntities = ReferenceCell.Entities(dimension, entityDimension);
        var corners = dimension + 1;
        int[] LocalEntitiesOn(int[] facet) =>
            [.. Enumerable.Range(0, localEntities.Length).Where(entity => localEntities[entity].All(facet.Contains))];

        var facetEntities = Array.ConvertAll(ReferenceCell.Facets(dimension), LocalEntitiesOn);
        int EntityOnSide(int side, int k) =>
            CellEntities[side / corners * localEntities.Length + facetEntities[side % corners][k]];

        var sets = new DisjointSets(Count);
        for (var pair = 0; pair < seam.Length; pair += 2)
        {
            for (var k = 0; k < facetEntities[0].Length; k++)
            {
                sets.Join(EntityOnSide(seam[pair], k), EntityOnSide(seam[pair + 1], k));
            }
        }

        var (classes, count) = sets.Number();
        return new EntityNumbering(Array.ConvertAll(CellEntities, entity => classes[entity]), count);
    }

    /// <summary>An entity's last vertex, and the number of the next entity that has the same first two.</summary>
    private readonly record struct Link(int LastVertex, int Next);
}
