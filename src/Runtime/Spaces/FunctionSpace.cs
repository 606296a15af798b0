using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Elements;
using FormCompiler.Meshes;

namespace FormCompiler.Spaces;

/// <summary>
/// A mixed element on a mesh. Dofs are numbered as the cells first meet them, all of one entity together, which keeps
/// neighbours close in memory. Real numbers come last.
/// </summary>
internal sealed class FunctionSpace
{
    private readonly Lazy<FunctionSpace> _enriched;

    public FunctionSpace(Mesh mesh, MixedElement element)
    {
        (Mesh, Element, _enriched) = (mesh, element, new(() => new(mesh, element.Enriched)));
        if ((long)mesh.CellCount * element.DofCount > Array.MaxLength)
        {
            throw new SolveException(
                $"{mesh.CellCount} cells with {element.DofCount} dofs each are more than can be numbered. Use a coarser mesh or a lower degree."
            );
        }

        CellDofs = Pages.Uninitialised<int>(mesh.CellCount * element.DofCount);
        DofCount = CountDofs(mesh, element);
        Number();
    }

    public Mesh Mesh { get; }

    public MixedElement Element { get; }

    public int DofCount { get; }

    /// <summary>[cell, local dof].</summary>
    public int[] CellDofs { get; }

    /// <summary>The space one degree higher.</summary>
    public FunctionSpace Enriched => _enriched.Value;

    /// <summary>For each dof, the index of its <see cref="Block"/>.</summary>
    public int[] DofBlocks => field ??= FindBlocks();

    public int[] DofFields => field ??= Array.ConvertAll(DofBlocks, block => Element.Blocks[block].Field);

    public static int CountDofs(Mesh mesh, MixedElement element)
    {
        var count = element.NodeSizes[^1] + (long)element.NodeSizes[mesh.Dimension] * mesh.CellCount;
        for (var dimension = 0; dimension < mesh.Dimension; dimension++)
        {
            count +=
                element.NodeSizes[dimension] == 0
                    ? 0
                    : (long)element.NodeSizes[dimension] * mesh.Topology.Count(dimension);
        }

        return (int)Math.Min(count, int.MaxValue);
    }

    public ReadOnlySpan<int> DofsOf(int cell) => CellDofs.AsSpan(cell * Element.DofCount, Element.DofCount);

    public ReadOnlySpan<int> DofsOf(int cell, Block block) =>
        CellDofs.AsSpan(cell * Element.DofCount + block.Start, block.Element.DofCount);

    /// <summary>The centre of each dof's entity: [dof, axis].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] NodeCentres()
    {
        var (dimension, count) = (Mesh.Dimension, Element.DofCount);
        var (centres, seen) = (new double[DofCount * dimension], new bool[DofCount]);
        for (var entry = 0; entry < CellDofs.Length; entry++)
        {
            var dof = CellDofs[entry];
            if (seen[dof])
            {
                continue;
            }

            seen[dof] = true;
            var node = Element.Nodes[Element.Dofs[entry % count].Node];
            var vertices = ReferenceCell.Entities(dimension, Math.Min(node.Dimension, dimension))[node.Entity];
            foreach (var vertex in vertices)
            {
                for (var axis = 0; axis < dimension; axis++)
                {
                    centres[dof * dimension + axis] +=
                        Mesh.Coordinates[Mesh.Cells[entry / count * (dimension + 1) + vertex] * dimension + axis]
                        / vertices.Length;
                }
            }
        }

        return centres;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Number()
    {
        var (dimension, nodes, dofs, sizes, order) = (
            Mesh.Dimension,
            Element.Nodes,
            Element.Dofs,
            Element.NodeSizes,
            Mesh.SpatialOrder
        );
        var (entities, firstDofs, perCell) = (new int[dimension][], new int[dimension][], new int[dimension]);
        for (var kind = 0; kind < dimension; kind++)
        {
            if (sizes[kind] > 0)
            {
                (entities[kind], firstDofs[kind]) = (
                    Mesh.Topology.CellEntities(kind),
                    new int[Mesh.Topology.Count(kind)]
                );
                perCell[kind] = ReferenceCell.Entities(dimension, kind).Length;
                Array.Fill(firstDofs[kind], -1);
            }
        }

        var (next, firsts) = (0, new int[nodes.Length]);
        for (var position = 0; position < Mesh.CellCount; position++)
        {
            var cell = order?[position] ?? position;
            for (var node = 0; node < nodes.Length; node++)
            {
                var kind = nodes[node].Dimension;
                var unshared = kind > dimension ? DofCount - sizes[kind] : -1;
                ref var first = ref kind < dimension
                    ? ref firstDofs[kind][entities[kind][cell * perCell[kind] + nodes[node].Entity]]
                    : ref unshared;
                if (first < 0)
                {
                    first = next;
                    next += sizes[kind];
                }

                firsts[node] = first;
            }

            for (var local = 0; local < dofs.Length; local++)
            {
                CellDofs[cell * dofs.Length + local] = firsts[dofs[local].Node] + dofs[local].Offset;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] FindBlocks()
    {
        var blocks = new int[DofCount];
        foreach (var block in Element.Blocks.AsSpan(1))
        {
            for (var cell = 0; cell < Mesh.CellCount; cell++)
            {
                foreach (var dof in DofsOf(cell, block))
                {
                    blocks[dof] = block.Index;
                }
            }
        }

        return blocks;
    }
}
