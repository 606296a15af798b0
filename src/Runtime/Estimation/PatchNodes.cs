using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Meshes;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>The nodes of a field whose dofs are point values: where they are, and which lie in the cells around each vertex.</summary>
internal sealed class PatchNodes
{
    private static readonly ConditionalWeakTable<FunctionSpace, Lazy<PatchNodes?[]>> Known = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PatchNodes(FunctionSpace space, int field)
    {
        var (mesh, element, start) = (space.Mesh, space.Element.Elements[field], space.Element.Basis.Start(field));
        var (dimension, count, copies, around) = (
            mesh.Dimension,
            element.DofCount,
            space.Element.Basis.Copies[field],
            mesh.Topology.VertexCells
        );
        var (cellDofs, stride, lastVertex) = (space.CellDofs, space.Element.DofCount, new int[space.DofCount]);
        var (starts, nodes) = (
            new int[mesh.VertexCount + 1],
            new List<int>(around.Items.Length * count / (dimension + 1))
        );
        (Positions, Copies) = (
            Pages.Uninitialised<double>(space.DofCount * dimension),
            Pages.Uninitialised<int>(space.DofCount * copies)
        );
        for (var vertex = 0; vertex < mesh.VertexCount; vertex++)
        {
            foreach (var cell in around[vertex])
            {
                for (var local = 0; local < count; local++)
                {
                    var dof = cellDofs[cell * stride + start + local];
                    if (lastVertex[dof] == 0)
                    {
                        mesh.MapOf(cell)
                            .ToPhysical(element.InterpolationPoints.AsSpan(local * dimension, dimension))
                            .CopyTo(Positions.AsSpan(dof * dimension, dimension));
                        for (var copy = 0; copy < copies; copy++)
                        {
                            Copies[dof * copies + copy] = cellDofs[cell * stride + start + copy * count + local];
                        }
                    }

                    if (lastVertex[dof] != vertex + 1)
                    {
                        lastVertex[dof] = vertex + 1;
                        nodes.Add(dof);
                    }
                }
            }

            starts[vertex + 1] = nodes.Count;
        }

        Around = new Adjacency(starts, [.. nodes]);
    }

    /// <summary>For each vertex, the first copy's dofs in the cells that have it.</summary>
    public Adjacency Around { get; }

    /// <summary>[such a dof, axis].</summary>
    public double[] Positions { get; }

    /// <summary>[such a dof, copy]: that copy's dof at the same node.</summary>
    public int[] Copies { get; }

    /// <summary>One for each field; null where its dofs are moments or a real number.</summary>
    public static PatchNodes?[] Of(FunctionSpace space) =>
        Known
            .GetValue(space, key =>
                new(() =>
                    [
                        .. key.Element.Elements.Select(
                            (element, field) =>
                                element.IsNodal && element.Family != Elements.ElementFamily.Real
                                    ? new PatchNodes(key, field)
                                    : null
                        ),
                    ]
                )
            )
            .Value;
}
