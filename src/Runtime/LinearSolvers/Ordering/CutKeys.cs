using System.Runtime.CompilerServices;
using FormCompiler.Algebra;

namespace FormCompiler.LinearSolvers.Ordering;

/// <summary>
/// Functions of the nodes whose level sets are candidate cuts: positions along the axes and their diagonals, and graph
/// distances from far-apart nodes. The distances find the rings of a graded mesh and do not mind a stretched or coiled
/// domain.
/// </summary>
internal sealed class CutKeys
{
    /// <summary>The number of keys is a multiple of this, so that they can be compared in vectors.</summary>
    public const int Group = 4;

    private readonly int _landmarks;

    public CutKeys(NodeGraph graph, int dimension, double[] coordinates)
    {
        _landmarks = Group - (dimension * dimension % Group);
        Count = (dimension * dimension) + _landmarks;
        Values = Pages.Uninitialised<double>(graph.Count * Count);
        AddPositions(graph, dimension, coordinates);
        AddDistances(graph);
    }

    /// <summary>The number of keys of each node, at most 16.</summary>
    public int Count { get; }

    /// <summary>[node, key].</summary>
    public double[] Values { get; }

    /// <summary>Breadth-first search. Parts that it cannot reach follow one another at growing distances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Measure(NodeGraph graph, int source, int[] distances, int[] queue)
    {
        Array.Clear(distances);
        var tail = 1;
        var unreached = 0;
        queue[0] = source;
        distances[source] = 1;
        for (var head = 0; tail < graph.Count; head++)
        {
            var node = queue[head];
            foreach (var other in graph.IsDense(node) ? default : graph.Around(node))
            {
                if (distances[other] == 0)
                {
                    distances[other] = distances[node] + 1;
                    queue[tail++] = other;
                }
            }

            if (head + 1 == tail && tail < graph.Count)
            {
                while (distances[unreached] != 0)
                {
                    unreached++;
                }

                distances[unreached] = distances[node] + 1;
                queue[tail++] = unreached;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPositions(NodeGraph graph, int dimension, double[] coordinates)
    {
        for (var node = 0; node < graph.Count; node++)
        {
            var point = graph.Rows[graph.RowStarts[node]] * dimension;
            var key = node * Count;
            for (var axis = 0; axis < dimension; axis++)
            {
                Values[key++] = coordinates[point + axis];
                for (var other = 0; other < axis; other++)
                {
                    Values[key++] = coordinates[point + axis] + coordinates[point + other];
                    Values[key++] = coordinates[point + axis] - coordinates[point + other];
                }
            }
        }
    }

    /// <summary>Each landmark is the node farthest from those before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDistances(NodeGraph graph)
    {
        var distances = new int[graph.Count];
        var queue = new int[graph.Count];
        var nearest = new int[graph.Count];
        Measure(graph, 0, distances, queue);
        var source = queue[^1];
        for (var landmark = 0; landmark < _landmarks; landmark++)
        {
            Measure(graph, source, distances, queue);
            source = 0;
            for (var node = 0; node < graph.Count; node++)
            {
                Values[((node + 1) * Count) - _landmarks + landmark] = distances[node];
                nearest[node] = landmark == 0 ? distances[node] : Math.Min(nearest[node], distances[node]);
                source = nearest[node] > nearest[source] ? node : source;
            }
        }
    }
}
