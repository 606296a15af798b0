using FormCompiler.Compiler.Graphs;

namespace FormCompiler.Compiler.Kernels;

/// <summary>
/// Picks the operations of an integrand that may be to blame for a value that is not finite. The runtime evaluates them
/// after such a value, to name the culprit in its message.
/// </summary>
internal static class Probes
{
    // Probes only improve a message, so the code that is generated for them is kept short.
    private const int MostProbes = 64;

    /// <summary>The probes of an integrand, innermost first.</summary>
    public static List<Probe> Of(Node integrand, IReadOnlyDictionary<Node, string> origins)
    {
        var graph = integrand.Graph;
        var nodes = Traversal.PostOrder([integrand]);
        var suspects = nodes
            .Where(node => origins.ContainsKey(node) && !Watched(node).Contains(SymbolKind.Test))
            .Take(MostProbes)
            .ToList();
        if (suspects.Count == 0)
        {
            return [];
        }

        var isUsed = ConditionsOfUse(integrand, nodes);
        return suspects.ConvertAll(node => new Probe(
            graph.Select(isUsed[node], Watched(node), graph.Zero),
            origins[node]
        ));
    }

    // A quotient is judged by its divisor alone, since its numerator may hold a test function.
    private static Node Watched(Node node) => node.Op == Op.Divide ? node.Graph.One / node[1] : node;

    // For each node, the condition under which its value reaches the root through the branches that are taken.
    private static Dictionary<Node, Node> ConditionsOfUse(Node root, List<Node> postOrder)
    {
        var conditions = new Dictionary<Node, Node> { [root] = root.Graph.One };
        foreach (var node in Enumerable.Reverse(postOrder))
        {
            for (var i = 0; i < node.Operands.Length; i++)
            {
                var here = ConditionOfOperand(node, i, conditions[node]);
                conditions[node[i]] = conditions.TryGetValue(node[i], out var elsewhere) ? Or(elsewhere, here) : here;
            }
        }

        return conditions;
    }

    private static Node ConditionOfOperand(Node node, int operand, Node conditionOfNode)
    {
        var graph = node.Graph;
        return (node.Op, operand) switch
        {
            (Op.Select, 1) => graph.Select(node[0], conditionOfNode, graph.Zero),
            (Op.Select, 2) => graph.Select(node[0], graph.Zero, conditionOfNode),
            _ => conditionOfNode,
        };
    }

    private static Node Or(Node a, Node b) => a == b || b.Is(1) ? b : a.Graph.Select(a, a.Graph.One, b);
}

/// <summary>The value of an operation, or zero where its branch is not taken, with its source text.</summary>
internal sealed record Probe(Node Value, string Text);
