using System.Runtime.CompilerServices;
using FormCompiler.Algebra;

namespace FormCompiler.LinearSolvers.Ordering;

/// <summary>
/// Orders each part of a graph as its low half, its high half and the separator between them.
/// Every separator, and every part too small to cut, is a block of nodes that are eliminated together.
/// </summary>
internal sealed class NestedDissection
{
    private const int LeafRows = 24;
    private const int SharedLevels = 4;
    private const int FewestNodesToShare = 2000;

    private readonly NodeGraph _graph;
    private readonly Bisection _bisection;
    private readonly int[] _buffer;

    public NestedDissection(NodeGraph graph, CutKeys keys, Workers workers)
    {
        _graph = graph;
        _bisection = new Bisection(graph, keys);
        Order = new int[graph.Count];
        PartStarts = new int[graph.Count];
        _buffer = new int[graph.Count];
        var gains = new int[graph.Count];

        // Part p spans bounds[2p] to bounds[2p + 1], and its halves are the parts 2p and 2p + 1.
        var bounds = new int[4 << SharedLevels];
        bounds[3] = PutDenseNodesLast();
        var levels = graph.Count < FewestNodesToShare ? 0 : SharedLevels;
        for (var level = 0; level <= levels; level++)
        {
            workers.For(1 << level, (piece, _) =>
            {
                var part = (1 << level) + piece;
                var refinement = new SeparatorRefinement(graph, _bisection.Sides, gains);
                var start = bounds[2 * part];
                var end = bounds[(2 * part) + 1];
                if (level == levels)
                {
                    Dissect(start, end, refinement);
                    return;
                }

                Split(start, end, refinement, out var high, out var separator);
                bounds[4 * part] = start;
                bounds[(4 * part) + 1] = high;
                bounds[(4 * part) + 2] = high;
                bounds[(4 * part) + 3] = separator;
            });
        }
    }

    /// <summary>The node at each position.</summary>
    public int[] Order { get; }

    /// <summary>
    /// At the position where a block begins, that at which the part which it completes begins. Elsewhere −1.
    /// </summary>
    public int[] PartStarts { get; }

    /// <summary>Dense nodes begin no block, and so join the last one. Returns the number of the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int PutDenseNodesLast()
    {
        var sparse = 0;
        var dense = _graph.Count;
        for (var node = 0; node < _graph.Count; node++)
        {
            PartStarts[node] = -1;
            if (_graph.IsDense(node))
            {
                Order[--dense] = node;
                _bisection.Finish(node);
            }
            else
            {
                Order[sparse++] = node;
            }
        }

        return sparse;
    }

    private void Dissect(int start, int end, SeparatorRefinement refinement)
    {
        if (start < end)
        {
            Split(start, end, refinement, out var high, out var separator);
            Dissect(start, high, refinement);
            Dissect(high, separator, refinement);
        }
    }

    /// <summary>Reorders a part, and gives the positions at which its high half and its separator begin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(int start, int end, SeparatorRefinement refinement, out int high, out int separator)
    {
        var part = new ReadOnlySpan<int>(Order, start, end - start);
        var weight = 0;
        foreach (var node in part)
        {
            weight += _graph.Weights[node];
        }

        high = separator = start;
        if (weight > LeafRows && part.Length > 2)
        {
            _bisection.Cut(part, weight);
            refinement.Refine(part);
            SortBySide(start, end, out high, out separator);
        }

        for (var position = separator; position < end; position++)
        {
            _bisection.Finish(Order[position]);
        }

        if (start < end)
        {
            PartStarts[separator] = start;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void SortBySide(int start, int end, out int high, out int separator)
    {
        var next = stackalloc int[3];
        var sides = _bisection.Sides;
        for (var position = start; position < end; position++)
        {
            _buffer[position] = Order[position];
            next[(int)sides[Order[position]]]++;
        }

        // The sizes of the three sides become their starts.
        next[2] = start + next[0] + next[1];
        next[1] = start + next[0];
        next[0] = start;

        // Halves that do not touch still need a block to join them.
        separator = Math.Min(next[2], end - 1);
        high = Math.Min(next[1], separator);
        for (var position = start; position < end; position++)
        {
            var node = _buffer[position];
            Order[next[(int)sides[node]]++] = node;
        }
    }
}
