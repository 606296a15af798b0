using System.Runtime.CompilerServices;

namespace FormCompiler.Meshes;

/// <summary>The parts of a mesh that share no vertex with each other.</summary>
/// <param name="OfCell">The number of each cell's part.</param>
/// <param name="Count">The number of parts.</param>
internal sealed record ConnectedParts(int[] OfCell, int Count)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ConnectedParts Of(Mesh mesh)
    {
        var sets = new DisjointSets(mesh.Topology.Count(0));
        var vertices = mesh.Topology.CellEntities(0);
        var corners = mesh.Dimension + 1;
        for (var entry = 0; entry < vertices.Length; entry++)
        {
            sets.Join(vertices[entry - entry % corners], vertices[entry]);
        }

        var (partOfVertex, count) = sets.Number();
        return new ConnectedParts(
            [.. Enumerable.Range(0, mesh.CellCount).Select(cell => partOfVertex[vertices[cell * corners]])],
            count
        );
    }
}
