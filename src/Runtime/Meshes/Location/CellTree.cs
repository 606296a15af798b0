using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FormCompiler.Meshes;

/// <summary>
/// A binary tree of bounding boxes around cells. Each node halves the longest side of the box around its cells'
/// centres, so the tree follows any grading. Nodes are stored depth first, so a search needs no stack.
/// </summary>
internal sealed class CellTree
{
    private const int MostCellsPerLeaf = 8;
    private const int CoordinatesPerPoint = 3;

    private readonly Node[] _nodes;

    public CellTree(Mesh mesh)
    {
        var data = mesh.Data;
        Order = [.. Enumerable.Range(0, data.CellCount)];
        _nodes = Divide(Centres(data), data.Dimension);
        EncloseAndLink(mesh);
    }

    /// <summary>The cells, leaf by leaf.</summary>
    public int[] Order { get; }

    /// <summary>
    /// Gives the cells of the next leaf whose box is within reach of the point. A search starts at position 0, and may
    /// shorten its reach as it goes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryNextLeaf(Point point, double reach, scoped ref int position, out ReadOnlySpan<int> cells)
    {
        while (position < _nodes.Length)
        {
            ref readonly var node = ref _nodes[position];
            if (node.Bounds.SquaredDistance(point) > reach * reach)
            {
                position = node.AfterSubtree;
                continue;
            }

            position++;
            if (node.IsLeaf)
            {
                cells = Order.AsSpan(node.Start, node.Count);
                return true;
            }
        }

        cells = [];
        return false;
    }

    /// <summary>A cell near the point, found by going down into the nearer box each time.</summary>
    public int CellNear(Point point)
    {
        var position = 0;
        while (!_nodes[position].IsLeaf)
        {
            var first = position + 1;
            var second = _nodes[first].AfterSubtree;
            var toFirst = _nodes[first].Bounds.SquaredDistance(point);
            var toSecond = _nodes[second].Bounds.SquaredDistance(point);
            position = toFirst <= toSecond ? first : second;
        }

        return Order[_nodes[position].Start];
    }

    /// <summary>The centre of each cell's bounding box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Point[] Centres(MeshData data)
    {
        var centres = new Point[data.CellCount];
        for (var cell = 0; cell < centres.Length; cell++)
        {
            centres[cell] = WithCell(Bounds.Empty, data, cell).Centre;
        }

        return centres;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bounds WithCell(Bounds bounds, MeshData data, int cell)
    {
        foreach (var vertex in data.Cell(cell))
        {
            bounds = bounds.With(data.Vertex(vertex));
        }

        return bounds;
    }

    /// <summary>Moves the cells of the lower half, and their centres, to the front and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Partition(Span<Point> centres, Span<int> cells, int dimension)
    {
        var bounds = Bounds.Empty;
        foreach (var centre in centres)
        {
            bounds = bounds.With(centre);
        }

        var longestAxis = 0;
        for (var axis = 1; axis < dimension; axis++)
        {
            if (bounds.Size[axis] > bounds.Size[longestAxis])
            {
                longestAxis = axis;
            }
        }

        // Every cell is swapped, and only a lower one is kept in front, so the loop has no branch to mispredict.
        var coordinates = MemoryMarshal.Cast<Point, double>(centres)[longestAxis..];
        var middle = bounds.Centre[longestAxis];
        var lower = 0;
        for (var index = 0; index < centres.Length; index++)
        {
            var isLower = coordinates[CoordinatesPerPoint * index] < middle;
            (centres[lower], centres[index]) = (centres[index], centres[lower]);
            (cells[lower], cells[index]) = (cells[index], cells[lower]);
            lower += isLower ? 1 : 0;
        }

        // Centres that coincide cannot be told apart, and any division of them will do.
        return lower > 0 && lower < centres.Length ? lower : centres.Length / 2;
    }

    /// <summary>Sorts <see cref="Order"/>, and makes the nodes with their ranges of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Node[] Divide(Point[] centres, int dimension)
    {
        var nodes = new List<Node>();
        var pending = new Stack<(int Start, int Count)>();
        pending.Push((0, centres.Length));
        while (pending.TryPop(out var range))
        {
            var (start, count) = range;
            var node = new Node { Start = start, Count = count };
            nodes.Add(node);
            if (!node.IsLeaf)
            {
                var lower = Partition(centres.AsSpan(start, count), Order.AsSpan(start, count), dimension);
                pending.Push((start + lower, count - lower));
                pending.Push((start, lower));
            }
        }

        return [.. nodes];
    }

    /// <summary>Gives each node its box and the end of its subtree, children before parents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EncloseAndLink(Mesh mesh)
    {
        for (var position = _nodes.Length - 1; position >= 0; position--)
        {
            ref var node = ref _nodes[position];
            if (node.IsLeaf)
            {
                node.AfterSubtree = position + 1;
                node.Bounds = Bounds.Empty;
                foreach (var cell in Order.AsSpan(node.Start, node.Count))
                {
                    node.Bounds = WithCell(node.Bounds, mesh.Data, cell);
                    if (mesh.IsCurved(cell))
                    {
                        node.Bounds = node.Bounds.With(mesh.CurvedCellAt(cell).Hull());
                    }
                }
            }
            else
            {
                ref readonly var first = ref _nodes[position + 1];
                ref readonly var second = ref _nodes[first.AfterSubtree];
                node.AfterSubtree = second.AfterSubtree;
                node.Bounds = first.Bounds.With(second.Bounds);
            }
        }
    }

    /// <summary>The cells Order[Start..Start + Count]. The first child follows its parent directly.</summary>
    private struct Node
    {
        public Bounds Bounds;
        public int Start;
        public int Count;

        /// <summary>The position of the first node after this one's descendants.</summary>
        public int AfterSubtree;

        public readonly bool IsLeaf => Count <= MostCellsPerLeaf;
    }
}
