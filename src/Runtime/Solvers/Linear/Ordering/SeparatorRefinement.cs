using System.Runtime.CompilerServices;

namespace FormCompiler.Solvers.Linear.Ordering;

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

    private readonly GainHeap heap = new();
    private readonly IntList separator = new();

    // A node that was moved, or the complement of one that was pulled in.
    private readonly IntList changes = new();
    private readonly int[] weights = new int[3];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Refine(ReadOnlySpan<int> part)
    {
        separator.Count = weights[0] = weights[1] = weights[2] = 0;
        foreach (var node in part)
        {
            weights[(int)sides[node]] += graph.Weights[node];
            if (sides[node] == Side.Separator)
            {
                separator.Add(node);
            }
        }

        var climbs = part.Length >= SmallestPartToClimb;
        var target = Side.High;
        for (var pass = 0; pass < (climbs ? MostPasses : 1); pass++, target ^= Side.High)
        {
            if (!Improve(target, climbs ? Math.Min(separator.Count, MostUphillMoves) : 2) && pass > 0)
            {
                break;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Improve(Side target, int patience)
    {
        var source = target ^ Side.High;
        heap.Clear();
        changes.Count = 0;
        foreach (var node in separator.Items)
        {
            Enqueue(node, source, 0);
        }

        var leastCost = Bisection.Cost(weights[0], weights[1], weights[2]);
        var (kept, uphill, fewest) = (0, 0, (weights[0] + weights[1] + weights[2]) / 5);
        while (heap.Count > 0 && uphill < patience && weights[(int)source] + weights[2] > fewest)
        {
            var node = heap.Pop(out var gain);
            if (sides[node] == Side.Separator && gain == gains[node])
            {
                Move(node, target, source);
                var cost = Bisection.Cost(weights[0], weights[1], weights[2]);
                uphill++;
                if (cost < leastCost)
                {
                    (leastCost, kept, uphill) = (cost, changes.Count, 0);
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
        changes.Add(node);
        foreach (var other in graph.Around(node))
        {
            if (sides[other] == source)
            {
                Place(other, Side.Separator);
                changes.Add(~other);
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
                heap.Push(gains[other] += relief, other);
            }
        }

        heap.Push(gains[node] = gain, node);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepChanges(int kept, Side source)
    {
        for (var index = changes.Count - 1; index >= 0; index--)
        {
            var change = changes[index];
            if (index >= kept)
            {
                Place(change < 0 ? ~change : change, change < 0 ? source : Side.Separator);
            }
            else if (change < 0)
            {
                separator.Add(~change);
            }
        }

        var count = 0;
        foreach (var node in separator.Items)
        {
            separator[count] = node;
            count += sides[node] == Side.Separator ? 1 : 0;
        }

        separator.Count = count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(int node, Side side)
    {
        weights[(int)sides[node]] -= graph.Weights[node];
        weights[(int)side] += graph.Weights[node];
        sides[node] = side;
    }
}
