using FormCompiler.Compiler.Graphs;

namespace FormCompiler.Compiler.Kernels;

/// <summary>The operations of an integrand that may be to blame for a value that is not finite.</summary>
internal static class Probes
{
    private const int Most = 64;

    /// <summary>Innermost first, with their source text. Each is zero wherever its branch is not taken.</summary>
    public static List<(Node Value, string Text)> Of(Node integrand, IReadOnlyDictionary<Node, string> origins)
    {
        var (graph, order) = (integrand.Graph, Traversal.PostOrder([integrand]));
        Node Suspect(Node node) => node.Op == Op.Divide ? graph.One / node[1] : node;
        var suspects = order
            .Where(node => origins.ContainsKey(node) && !Suspect(node).Contains(SymbolKind.Test))
            .Take(Most)
            .ToList();
        var isTaken = suspects.Count == 0 ? [] : Conditions(order);
        return suspects.ConvertAll(node =>
            (graph.Apply(Op.Select, isTaken[node], Suspect(node), graph.Zero), origins[node])
        );
    }

    /// <summary>For each node, the truth value of its reaching the root, which is the last.</summary>
    private static Dictionary<Node, Node> Conditions(List<Node> order)
    {
        var graph = order[0].Graph;
        var conditions = new Dictionary<Node, Node> { [order[order.Count - 1]] = graph.One };
        foreach (var node in Enumerable.Reverse(order))
        {
            for (var i = 0; i < node.Operands.Length; i++)
            {
                var condition =
                    node.Op != Op.Select || i == 0 ? conditions[node]
                    : i == 1 ? graph.Apply(Op.Select, node[0], conditions[node], graph.Zero)
                    : graph.Apply(Op.Select, node[0], graph.Zero, conditions[node]);
                conditions[node[i]] =
                    !conditions.TryGetValue(node[i], out var other) || other == condition || condition == graph.One
                        ? condition
                        : graph.Apply(Op.Select, other, graph.One, condition);
            }
        }

        return conditions;
    }
}
