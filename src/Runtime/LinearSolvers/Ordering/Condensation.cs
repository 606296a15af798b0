using System.Runtime.CompilerServices;
using FormCompiler.Algebra;

namespace FormCompiler.LinearSolvers.Ordering;

/// <summary>
/// Static condensation, as an order of elimination. The rows that belong to one cell alone couple only rows that are
/// coupled already, so eliminating them makes no fill. They are left out of the dissection, and each cell's become a
/// block just before the first block that they touch.
/// </summary>
internal sealed class Condensation
{
    private const int NoPosition = -1;

    private readonly NodeGraph _graph;
    private readonly bool[] _isInterior;
    private readonly bool[] _isPlaced;
    private int _count;

    private Condensation(NodeGraph graph, bool[] isInterior)
    {
        _graph = graph;
        _isInterior = isInterior;
        _isPlaced = new bool[graph.Count];
        Result = new BlockOrder(new int[graph.Count], new int[graph.Count]);
        Array.Fill(Result.PartStarts, NoPosition);
    }

    private BlockOrder Result { get; }

    /// <summary>The order of a graph's nodes, with the interior ones condensed if the structure has any.</summary>
    public static BlockOrder Order(SystemMatrix matrix, NodeGraph graph, SystemStructure structure, Workers workers)
    {
        var coordinates = structure.Coordinates();
        if (structure.InteriorRowLength == 0)
        {
            return Dissect(graph);
        }

        var starts = matrix.Entries.RowStarts;
        var isOnSkeleton = new bool[matrix.Size];
        for (var row = 0; row < isOnSkeleton.Length; row++)
        {
            isOnSkeleton[row] = matrix.IsCoupled[row] && starts[row + 1] - starts[row] != structure.InteriorRowLength;
        }

        // Rows with one pattern are all interior or all not, so each node of the skeleton has its rows in whole nodes.
        var skeleton = new NodeGraph(matrix.Entries, isOnSkeleton);
        var isInterior = new bool[graph.Count];
        var nodeOfRow = new int[matrix.Size];
        for (var node = 0; node < graph.Count; node++)
        {
            isInterior[node] = !isOnSkeleton[graph.Rows[graph.RowStarts[node]]];
            foreach (var row in graph.RowsOf(node))
            {
                nodeOfRow[row] = node;
            }
        }

        var condensation = new Condensation(graph, isInterior);
        if (skeleton.Count > 0)
        {
            condensation.AddBlocks(skeleton, Dissect(skeleton), nodeOfRow);
        }

        condensation.AddLoneCells();
        return condensation.Result;

        BlockOrder Dissect(NodeGraph part)
        {
            var dissection = new NestedDissection(part, new CutKeys(part, structure.Dimension, coordinates), workers);
            return new BlockOrder(dissection.Order, dissection.PartStarts);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBlocks(NodeGraph skeleton, BlockOrder order, int[] nodeOfRow)
    {
        // At each position where a block of the skeleton begins, the new position of the first cell before it.
        var newStarts = new int[skeleton.Count];
        var block = new IntList();
        var position = 0;
        while (position < skeleton.Count)
        {
            var first = position;
            newStarts[first] = _count;
            block.Count = 0;
            do
            {
                foreach (var row in skeleton.RowsOf(order.Nodes[position]))
                {
                    if (!_isPlaced[nodeOfRow[row]])
                    {
                        _isPlaced[nodeOfRow[row]] = true;
                        block.Add(nodeOfRow[row]);
                        AddCellsAround(nodeOfRow[row]);
                    }
                }

                position++;
            } while (position < skeleton.Count && order.PartStarts[position] == NoPosition);

            Result.PartStarts[_count] = newStarts[Math.Max(0, order.PartStarts[first])];
            foreach (var node in block.Items)
            {
                Result.Nodes[_count++] = node;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCellsAround(int node)
    {
        foreach (var neighbour in _graph.Around(node))
        {
            AddCell(neighbour);
        }
    }

    // A cell whose other rows are all fixed touches no block.
    private void AddLoneCells()
    {
        for (var node = 0; node < _graph.Count; node++)
        {
            AddCell(node);
        }
    }

    /// <summary>Makes a block of an interior node and the others of its cell, unless they have one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCell(int node)
    {
        if (!_isInterior[node] || _isPlaced[node])
        {
            return;
        }

        Result.PartStarts[_count] = _count;
        Place(node);
        foreach (var neighbour in _graph.Around(node))
        {
            if (_isInterior[neighbour])
            {
                Place(neighbour);
            }
        }
    }

    private void Place(int node)
    {
        _isPlaced[node] = true;
        Result.Nodes[_count++] = node;
    }
}

/// <summary>An order of elimination, in blocks of nodes that are eliminated together.</summary>
/// <param name="Nodes">The node at each position.</param>
/// <param name="PartStarts">
/// At the position where a block begins, that at which the part which it completes begins. Elsewhere −1.
/// </param>
internal sealed record BlockOrder(int[] Nodes, int[] PartStarts);
