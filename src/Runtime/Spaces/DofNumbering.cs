using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Elements;
using FormCompiler.Meshes;

namespace FormCompiler.Spaces;

/// <summary>
/// Numbers dofs as the cells first meet them, all of one entity together, which keeps neighbours close in memory. Real
/// numbers come last.
/// </summary>
internal static class DofNumbering
{
    private const int Unnumbered = -1;

    /// <summary>The global numbers of the cells' dofs, as [cell, local dof].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] CellDofs(Mesh mesh, MixedElement element, int dofCount)
    {
        var cellDimension = mesh.Dimension;
        var nodes = element.Nodes;
        var nodeSizes = element.NodeSizes;
        var localDofs = element.Dofs;
        var order = mesh.SpatialOrder;
        var shared = new SharedEntities[cellDimension];
        for (var dimension = 0; dimension < cellDimension; dimension++)
        {
            if (nodeSizes[dimension] > 0)
            {
                shared[dimension] = new SharedEntities(mesh, dimension);
            }
        }

        var cellDofs = Pages.Uninitialised<int>(mesh.CellCount * localDofs.Length);
        var firstDofOfNode = new int[nodes.Length];
        var nextDof = 0;
        for (var position = 0; position < mesh.CellCount; position++)
        {
            var cell = order?[position] ?? position;
            for (var node = 0; node < nodes.Length; node++)
            {
                var dimension = nodes[node].Dimension;
                if (dimension < cellDimension)
                {
                    ref var firstDof = ref shared[dimension].FirstDof(cell, nodes[node].Entity);
                    if (firstDof == Unnumbered)
                    {
                        firstDof = nextDof;
                        nextDof += nodeSizes[dimension];
                    }

                    firstDofOfNode[node] = firstDof;
                }
                else if (dimension == cellDimension)
                {
                    firstDofOfNode[node] = nextDof;
                    nextDof += nodeSizes[dimension];
                }
                else
                {
                    // This node holds the real numbers.
                    firstDofOfNode[node] = dofCount - nodeSizes[dimension];
                }
            }

            for (var local = 0; local < localDofs.Length; local++)
            {
                var dof = localDofs[local];
                cellDofs[cell * localDofs.Length + local] = firstDofOfNode[dof.Node] + dof.Offset;
            }
        }

        return cellDofs;
    }

    /// <summary>A mesh's vertices, edges or faces, with the first dof of each one that has been met.</summary>
    private readonly struct SharedEntities
    {
        private readonly int[] _cellEntities;
        private readonly int _entitiesPerCell;
        private readonly int[] _firstDofs;

        public SharedEntities(Mesh mesh, int dimension)
        {
            _cellEntities = mesh.Topology.CellEntities(dimension);
            _entitiesPerCell = ReferenceCell.Entities(mesh.Dimension, dimension).Length;
            _firstDofs = new int[mesh.Topology.Count(dimension)];
            Array.Fill(_firstDofs, Unnumbered);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ref int FirstDof(int cell, int localEntity) =>
            ref _firstDofs[_cellEntities[cell * _entitiesPerCell + localEntity]];
    }
}
