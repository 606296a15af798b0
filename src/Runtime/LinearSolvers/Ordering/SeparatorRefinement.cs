using System.Runtime.CompilerServices;

namespace FormCompiler.LinearSolvers.Ordering;

/// <summary>
/// Lightens a separator in the manner of Fiduccia and Mattheyses. A pass moves separator nodes to one side, which pulls their
/// neighbours on the other side into the separator. It goes on uphill for a while and returns to the best state that it saw.
/// </summary>
/// <param name="graph">The whole graph.</param>
/// <param name="sides">Of every node.</param>
/// <param name="gains">Room for a number per node: the weight that moving it would save.</param>
internal sealed class SeparatorRefinement(NodeGraph graph, Side[] sides, int[] gains)
{
    private const int MostPasses = 8;
    private const int MostUphillMoves = 400;
    private const int SmallestPartToClimb = 100;

    private readonly GainHeap _heap = new();
    private readonly IntList _separator = new();

    // A node that was moved, or the complement of one that was pulled in.
    private readonly IntList _changes = new();
    private readonly int[] _weights = new int[3];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Refine(ReadOnlySpan<int> part)
    {
        _separator.Count = _weights[0] = _weights[1] = _weights[2] = 0;
        foreach (var node in part)
        {
            _weights[(int)sides[node]] += graph.Weights[node];
            if (sides[node] == Side.Separator)
            {
                _separator.Add(node);
            }
        }

        var climbs = part.Length >= SmallestPartToClimb;
        var target = Side.High;
        for (var pass = 0; pass < (climbs ? MostPasses : 1); pass++, target ^= Side.High)
        {
            if (!Improve(target, climbs ? Math.Min(_separator.Count, MostUphillMoves) : 2) && pass > 0)
            {
                break;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Improve(Side target, int patience)
    {
        var source = target ^ Side.High;
        _heap.Clear();
        _changes.Count = 0;
        foreach (var node in _separator.Items)
        {
            Enqueue(node, source, 0);
        }

        var leastCost = Bisection.Cost(_weights[0], _weights[1], _weights[2]);
        var (kept, uphill, fewest) = (0, 0, (_weights[0] + _weights[1] + _weights[2]) / 5);
        while (_heap.Count > 0 && uphill < patience && _weights[(int)source] + _weights[2] > fewest)
        {
            var node = _heap.Pop(out var gain);
            if (sides[node] == Side.Separator && gain == gains[node])
            {
                Move(node, target, source);
                var cost = Bisection.Cost(_weights[0], _weights[1], _weights[2]);
                uphill++;
                if (cost < leastCost)
                {
                    (leastCost, kept, uphill) = (cost, _changes.Count, 0);
                }
            }
        }

        KeepChanges(kept, source);
        return kept > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(int node, Side target, Side source)
    {
        Place(node, target);
        _changes.Add(node);
        foreach (var other in graph.Around(node))
        {
            if (sides[other] == source)
            {
                Place(other, Side.Separator);
                _changes.Add(~other);
                Enqueue(other, source, graph.Weights[other]);
            }
        }
    }

    /// <summary>Queues a separator node. Its neighbours in the separator gain the relief, since they need not pull it in any more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enqueue(int node, Side source, int relief)
    {
        var (all, nodeWeights) = (sides, graph.Weights);
        var gain = nodeWeights[node];
        foreach (var other in graph.Around(node))
        {
            gain -= nodeWeights[other] * (all[other] == source ? 1 : 0);
            if (relief > 0 && all[other] == Side.Separator)
            {
                _heap.Push(gains[other] += relief, other);
            }
        }

        _heap.Push(gains[node] = gain, node);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepChanges(int kept, Side source)
    {
        for (var index = _changes.Count - 1; index >= 0; index--)
        {
            var change = _changes[index];
            if (index >= kept)
            {
                Place(change < 0 ? ~change : change, change < 0 ? source : Side.Separator);
            }
            else if (change < 0)
            {
                _separator.Add(~change);
            }
        }

        var count = 0;
        foreach (var node in _separator.Items)
        {
            _separator[count] = node;
            count += sides[node] == Side.Separator ? 1 : 0;
        }

        _separator.Count = count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(int node, Side side)
    {
        _weights[(int)sides[node]] -= graph.Weights[node];
        _weights[(int)side] += graph.Weights[node];
        sides[node] = side;
    }
}
