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
        // Each vertex points to a lower one of its part, and the lowest to itself.
        int[] lower = [.. Enumerable.Range(0, mesh.Topology.Count(0))];
        var vertices = mesh.Topology.CellEntities(0);
        var corners = mesh.Dimension + 1;
        for (var entry = 0; entry < vertices.Length; entry++)
        {
            var first = Lowest(lower, vertices[entry - entry % corners]);
            var second = Lowest(lower, vertices[entry]);
            lower[Math.Max(first, second)] = Math.Min(first, second);
        }

        var count = 0;
        var partOfVertex = new int[lower.Length];
        for (var vertex = 0; vertex < lower.Length; vertex++)
        {
            partOfVertex[vertex] = lower[vertex] == vertex ? count++ : partOfVertex[lower[vertex]];
        }

        return new ConnectedParts(
            [.. Enumerable.Range(0, mesh.CellCount).Select(cell => partOfVertex[vertices[cell * corners]])],
            count
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Lowest(int[] lower, int vertex)
    {
        while (lower[vertex] != vertex)
        {
            lower[vertex] = lower[lower[vertex]];
            vertex = lower[vertex];
        }

        return vertex;
    }
}
