using FormCompiler.Contract;
using FormCompiler.Elements;

namespace FormCompiler.Spaces;

/// <summary>The elements of all unknowns on one cell, and the mesh entity that each local dof belongs to.</summary>
internal sealed class MixedElement
{
    public MixedElement(Element[] elements, int[] tensorRanks)
    {
        (Elements, TensorRanks, Dimension) = (elements, tensorRanks, elements[0].Dimension);
        Basis = new CellBasis(
            Array.ConvertAll(elements, element => element.Basis),
            [.. elements.Select((element, field) => ComponentCount(field) / element.Basis.ValueSize)]
        );
        (Dofs, NodeSizes) = (new LocalDof[Basis.Count], new int[Dimension + 2]);
        var (nodes, blocks) = (new List<LocalNode>(), new List<Block>());
        for (var field = 0; field < elements.Length; field++)
        {
            for (var copy = 0; copy < Basis.Copies[field]; copy++)
            {
                blocks.Add(new Block(blocks.Count, field, copy, Basis.Start(field, copy), elements[field]));
                Place(blocks[^1], nodes);
            }
        }

        (Nodes, Blocks) = ([.. nodes], [.. blocks]);
    }

    public int Dimension { get; }

    public Element[] Elements { get; }

    public int[] TensorRanks { get; }

    public CellBasis Basis { get; }

    public int DofCount => Basis.Count;

    public Block[] Blocks { get; }

    public LocalDof[] Dofs { get; }

    /// <summary>The entities of the cell that have dofs.</summary>
    public LocalNode[] Nodes { get; }

    /// <summary>The number of dofs on an entity, by its dimension. The last counts the real numbers, which belong to the whole mesh.</summary>
    public int[] NodeSizes { get; }

    public bool HasReal => NodeSizes[^1] > 0;

    /// <summary>Each element one degree higher.</summary>
    public MixedElement Enriched =>
        LazyInitializer.EnsureInitialized(ref field, () =>
            new(Array.ConvertAll(Elements, element => element.Enriched), TensorRanks)
        );

    public int ComponentCount(int field) => CellBasis.ComponentCount(Dimension, TensorRanks[field]);

    /// <summary>The blocks that make up a run of a field's components.</summary>
    public Block[] BlocksOf(FieldPart part) =>
        Array.FindAll(Blocks, block =>
            block.Field == part.Field
            && block.FirstComponent >= part.First
            && block.FirstComponent < part.First + part.Count
        );

    private void Place(Block block, List<LocalNode> nodes)
    {
        var local = block.Start;
        for (var dimension = 0; dimension <= Dimension; dimension++)
        {
            var (count, kind) = (
                block.Element.DofsPerEntity[dimension],
                block.Element.Family == ElementFamily.Real ? Dimension + 1 : dimension
            );
            for (var entity = 0; count > 0 && entity < ReferenceCell.Entities(Dimension, dimension).Length; entity++)
            {
                var node = nodes.FindIndex(known => known.Dimension == kind && known.Entity == entity);
                if (node < 0)
                {
                    node = nodes.Count;
                    nodes.Add(new LocalNode(kind, entity, local));
                }

                for (var i = 0; i < count; i++)
                {
                    Dofs[local++] = new LocalDof(node, NodeSizes[kind] + i);
                }
            }

            NodeSizes[kind] += count;
        }
    }
}

/// <summary>One copy of a field's element, whose local dofs begin at <paramref name="Start"/>.</summary>
internal sealed record Block(int Index, int Field, int Copy, int Start, Element Element)
{
    public int FirstComponent => Copy * Element.Basis.ValueSize;
}

/// <summary>A run of one field's components, in row-major order: all of them, a tensor's row, or a single one.</summary>
internal sealed record FieldPart(int Field, int First, int Count);

/// <summary>An entity of the cell, and the first local dof on it.</summary>
internal sealed record LocalNode(int Dimension, int Entity, int FirstDof);

/// <summary>The dofs of a node have consecutive global numbers; this one is <paramref name="Offset"/> after the first.</summary>
internal readonly record struct LocalDof(int Node, int Offset);
