using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Meshes;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>The nodes of a field whose dofs are point values: their positions and values, and those in the cells around each vertex.</summary>
internal sealed class PatchSamples
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PatchSamples(FunctionSpace space, double[] coefficients, int field)
    {
        var (mesh, element, start) = (space.Mesh, space.Element.Elements[field], space.Element.Basis.Start(field));
        var (dimension, count, copies, around) = (mesh.Dimension, element.DofCount, space.Element.Basis.Copies[field], mesh.Topology.VertexCells);
        var (cellDofs, stride, lastVertex) = (space.CellDofs, space.Element.DofCount, new int[space.DofCount]);
        var (starts, nodes) = (new int[mesh.VertexCount + 1], new List<int>(around.Items.Length * count / (dimension + 1)));
        (Width, Rows) = (dimension + copies, Pages.Uninitialised<double>(space.DofCount * (dimension + copies)));
        for (var vertex = 0; vertex < mesh.VertexCount; vertex++)
        {
            foreach (var cell in around[vertex])
            {
                for (var local = 0; local < count; local++)
                {
                    var dof = cellDofs[cell * stride + start + local];
                    if (lastVertex[dof] == 0)
                    {
                        var row = Rows.AsSpan(dof * Width, Width);
                        new CellGeometry(mesh, cell).ToPhysical(element.InterpolationPoints.AsSpan(local * dimension, dimension)).CopyTo(row[..dimension]);
                        for (var copy = 0; copy < copies; copy++)
                        {
                            row[dimension + copy] = coefficients[cellDofs[cell * stride + start + copy * count + local]];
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

    public int Width { get; }

    /// <summary>For each such dof: its coordinates, then its value in each copy.</summary>
    public double[] Rows { get; }
}
