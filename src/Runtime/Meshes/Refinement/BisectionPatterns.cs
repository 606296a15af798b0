using FormCompiler.Elements;

namespace FormCompiler.Meshes;

/// <summary>
/// The ways to divide one cell. A key lists the local edges to halve, each plus one, the first in the lowest bits. Neighbours
/// halve their common edges in the same order, so they divide their common face alike.
/// </summary>
internal static class BisectionPatterns
{
    public const int BitsPerEdge = 3;

    /// <summary>The key that cuts a triangle into four that are similar to it.</summary>
    public const int Similar = (1 << BitsPerEdge) - 1;

    private static readonly byte[]?[][] Known =
    [
        new byte[]?[1 << BitsPerEdge],
        new byte[]?[1 << (3 * BitsPerEdge)],
        new byte[]?[1 << (6 * BitsPerEdge)],
    ];

    /// <summary>[child, corner], holding the cell's local vertices and, numbered after those, the midpoints of its local edges.</summary>
    public static byte[] Children(int dimension, int key) =>
        Known[dimension - 1][key] ??= key == Similar ? [0, 3, 4, 1, 3, 5, 3, 4, 5, 2, 4, 5] : Bisect(dimension, key);

    private static byte[] Bisect(int dimension, int key)
    {
        var (corners, edges) = (dimension + 1, ReferenceCell.Entities(dimension, 1));
        var children = new List<byte>();
        Divide(new byte[] { 0, 1, 2, 3 }[..corners], key);
        return [.. children];

        void Divide(byte[] child, int remaining)
        {
            if (remaining == 0)
            {
                children.AddRange(child);
                return;
            }

            var edge = (remaining & ((1 << BitsPerEdge) - 1)) - 1;
            if (!child.Contains((byte)edges[edge][0]) || !child.Contains((byte)edges[edge][1]))
            {
                Divide(child, remaining >> BitsPerEdge);
                return;
            }

            for (var end = 1; end >= 0; end--)
            {
                byte[] half = [.. child];
                half.AsSpan().Replace((byte)edges[edge][end], (byte)(corners + edge));
                Divide(half, remaining >> BitsPerEdge);
            }
        }
    }
}
