using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Meshes;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>
/// The nodes of a field whose dofs are point values: where they are, and which lie in the cells around each vertex. A
/// node is known by the dof of the field's first copy.
/// </summary>
internal sealed class PatchNodes
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PatchNodes(FunctionSpace space, int field)
    {
        var mesh = space.Mesh;
        var count = space.Element.Elements[field].DofCount;
        var start = space.Element.Basis.Start(field);
        var vertexCells = mesh.Topology.VertexCells;
        var hasField = space.CellsWith(field);
        Positions = Pages.Uninitialised<double>(space.DofCount * mesh.Dimension);
        Copies = Pages.Uninitialised<int>(space.DofCount * space.Element.Basis.Copies[field]);

        // For each node, one more than the last vertex that listed it; zero if none has.
        var listedBy = new int[space.DofCount];
        var starts = new int[mesh.VertexCount + 1];
        var nodes = new List<int>(vertexCells.Items.Length * count / (mesh.Dimension + 1));
        for (var vertex = 0; vertex < mesh.VertexCount; vertex++)
        {
            foreach (var cell in vertexCells[vertex])
            {
                var dofs = hasField is null || hasField[cell] ? space.DofsOf(cell).Slice(start, count) : [];
                for (var local = 0; local < dofs.Length; local++)
                {
                    var node = dofs[local];
                    if (listedBy[node] == 0)
                    {
                        Describe(space, field, cell, local);
                    }

                    if (listedBy[node] != vertex + 1)
                    {
                        listedBy[node] = vertex + 1;
                        nodes.Add(node);
                    }
                }
            }

            starts[vertex + 1] = nodes.Count;
        }

        Around = new Adjacency(starts, [.. nodes]);
    }

    /// <summary>For each vertex, the nodes of the cells that have it.</summary>
    public Adjacency Around { get; }

    /// <summary>[node, axis].</summary>
    public double[] Positions { get; }

    /// <summary>[node, copy]: that copy's dof at the node.</summary>
    public int[] Copies { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Describe(FunctionSpace space, int field, int cell, int local)
    {
        var element = space.Element.Elements[field];
        var dimension = element.Dimension;
        var dofs = space.DofsOf(cell)[space.Element.Basis.Start(field)..];
        var node = dofs[local];
        var reference = element.InterpolationPoints.AsSpan(local * dimension, dimension);
        space.Mesh.MapOf(cell).ToPhysical(reference).CopyTo(Positions.AsSpan(node * dimension, dimension));
        var copies = space.Element.Basis.Copies[field];
        for (var copy = 0; copy < copies; copy++)
        {
            Copies[node * copies + copy] = dofs[copy * element.DofCount + local];
        }
    }
}
