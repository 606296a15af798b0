using System.Runtime.CompilerServices;

namespace FormCompiler.Meshes;

/// <summary>The two vertices of an edge, the one with the lower number first.</summary>
internal readonly record struct EdgeEnds(int Low, int High)
{
    public static EdgeEnds Between(int a, int b) => new(Math.Min(a, b), Math.Max(a, b));

    /// <summary>The edge of a cell that joins two of its local vertices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static EdgeEnds Of(ReadOnlySpan<int> cellVertices, int[] localEnds) =>
        new(cellVertices[localEnds[0]], cellVertices[localEnds[1]]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(int vertex) => Low == vertex || High == vertex;
}
