using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FormCompiler.Meshes;

/// <summary>
/// A tree of boxes around cells. Each node halves the longest side of the box around its cells' centres, so the tree
/// follows any grading. Nodes are stored depth first, and a search that leaves a node goes on at its Next.
/// </summary>
internal sealed class CellTree
{
    private const int LeafSize = 8;
    private const int RunLength = 256;

    /// <summary>Runs of cells in rows have about one vertex per cell, compact runs have fewer, and scattered ones up to four.</summary>
    private const double ScatteredVerticesPerCell = 1.25;

    private readonly Node[] _nodes;

    public CellTree(MeshData data)
    {
        Order = [.. Enumerable.Range(0, data.CellCount)];
        _nodes = Divide(Centres(data), data.Dimension);
        Enclose(data);
    }

    /// <summary>The cells, leaf by leaf.</summary>
    public int[] Order { get; }

    /// <summary>Whether runs of consecutive cells are far from compact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool IsScattered(MeshData data)
    {
        var (lastRuns, cells, distinct) = (new int[data.VertexCount], data.Cells, 0);
        for (int start = 0, length = RunLength * data.Corners; start < cells.Length; start += length)
        {
            foreach (var vertex in cells.AsSpan(start, Math.Min(length, cells.Length - start)))
            {
                distinct += lastRuns[vertex] == start + 1 ? 0 : 1;
                lastRuns[vertex] = start + 1;
            }
        }

        return data.CellCount > RunLength && distinct > ScatteredVerticesPerCell * data.CellCount;
    }

    /// <summary>The cells of the next leaf within reach of the point, or none at the end. A search starts with position 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> NextLeaf(Point point, double reach, ref int position)
    {
        while (position < _nodes.Length)
        {
            ref readonly var node = ref _nodes[position];
            if (node.Bounds.SquaredDistance(point) > reach * reach)
            {
                position = node.Next;
            }
            else if (++position == node.Next)
            {
                return Order.AsSpan(node.Start, node.Count);
            }
        }

        return [];
    }

    /// <summary>A cell near the point, found by going down into the nearer box each time.</summary>
    public int Guess(Point point)
    {
        var position = 0;
        while (_nodes[position].Count > LeafSize)
        {
            var (first, second) = (position + 1, _nodes[position + 1].Next);
            position =
                _nodes[first].Bounds.SquaredDistance(point) <= _nodes[second].Bounds.SquaredDistance(point)
                    ? first
                    : second;
        }

        return Order[_nodes[position].Start];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Point[] Centres(MeshData data)
    {
        var centres = new Point[data.CellCount];
        for (var cell = 0; cell < centres.Length; cell++)
        {
            centres[cell] = Around(data, cell, Bounds.Empty).Centre;
        }

        return centres;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bounds Around(MeshData data, int cell, Bounds bounds)
    {
        foreach (var vertex in data.Cell(cell))
        {
            bounds = bounds.With(data.Vertex(vertex));
        }

        return bounds;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Node[] Divide(Point[] centres, int dimension)
    {
        var (built, pending) = (new List<Node>(), new Stack<(int Start, int Count)>());
        pending.Push((0, centres.Length));
        while (pending.TryPop(out var range))
        {
            built.Add(new() { Start = range.Start, Count = range.Count });
            if (range.Count > LeafSize)
            {
                var lower = Partition(
                    centres.AsSpan(range.Start, range.Count),
                    Order.AsSpan(range.Start, range.Count),
                    dimension
                );
                pending.Push((range.Start + lower, range.Count - lower));
                pending.Push((range.Start, lower));
            }
        }

        return [.. built];
    }

    /// <summary>Moves the cells of the lower half to the front and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Partition(Span<Point> centres, Span<int> cells, int dimension)
    {
        var (bounds, axis) = (Bounds.Empty, 0);
        foreach (var centre in centres)
        {
            bounds = bounds.With(centre);
        }

        for (var other = 1; other < dimension; other++)
        {
            axis = bounds.Size[other] > bounds.Size[axis] ? other : axis;
        }

        var coordinates = MemoryMarshal.Cast<Point, double>(centres)[axis..];
        var (middle, lower) = (bounds.Centre[axis], 0);
        for (var index = 0; index < centres.Length; index++)
        {
            var isLower = coordinates[3 * index] < middle;
            (centres[lower], centres[index], cells[lower], cells[index]) = (
                centres[index],
                centres[lower],
                cells[index],
                cells[lower]
            );
            lower += isLower ? 1 : 0;
        }

        return lower > 0 && lower < centres.Length ? lower : centres.Length / 2;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enclose(MeshData data)
    {
        for (var position = _nodes.Length - 1; position >= 0; position--)
        {
            ref var node = ref _nodes[position];
            if (node.Count > LeafSize)
            {
                var (first, second) = (_nodes[position + 1], _nodes[_nodes[position + 1].Next]);
                (node.Bounds, node.Next) = (first.Bounds.With(second.Bounds), second.Next);
                continue;
            }

            (node.Bounds, node.Next) = (Bounds.Empty, position + 1);
            foreach (var cell in Order.AsSpan(node.Start, node.Count))
            {
                node.Bounds = Around(data, cell, node.Bounds);
            }
        }
    }

    private struct Node
    {
        public Bounds Bounds;
        public int Start;
        public int Count;
        public int Next;
    }
}
