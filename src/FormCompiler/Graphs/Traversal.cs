namespace FormCompiler.Compiler.Graphs;

/// <summary>Walks over graphs with loops, since a form can be deeper than the stack.</summary>
internal static class Traversal
{
    /// <summary>Every node that the roots depend on, operands first, and each root's own work together.</summary>
    public static List<Node> PostOrder(IEnumerable<Node> roots)
    {
        var order = new List<Node>();
        var seen = new HashSet<Node>();
        var path = new Stack<(Node Node, int NextOperand)>();
        foreach (var root in roots)
        {
            if (seen.Add(root))
            {
                path.Push((root, 0));
            }

            while (path.Count > 0)
            {
                var (node, next) = path.Pop();
                if (next == node.Operands.Length)
                {
                    order.Add(node);
                    continue;
                }

                path.Push((node, next + 1));
                if (seen.Add(node[next]))
                {
                    path.Push((node[next], 0));
                }
            }
        }

        return order;
    }

    /// <summary>Computes a value for every node from the values of its operands.</summary>
    public static Dictionary<Node, T> Fold<T>(IEnumerable<Node> roots, Func<Node, T[], T> combine)
    {
        var values = new Dictionary<Node, T>();
        foreach (var node in PostOrder(roots))
        {
            values[node] = combine(node, Array.ConvertAll(node.Operands, operand => values[operand]));
        }

        return values;
    }

    /// <summary>For every node, whether it depends on any of the symbols that satisfy the predicate.</summary>
    public static Dictionary<Node, bool> Dependence(IEnumerable<Node> roots, Func<Node, bool> predicate) =>
        Fold<bool>(roots, (node, operands) => node.Op == Op.Symbol ? predicate(node) : operands.Contains(true));

    /// <summary>Rebuilds the roots with each node replaced for which the replacement is not null.</summary>
    public static Node[] Substitute(IReadOnlyList<Node> roots, Func<Node, Node?> replacement)
    {
        Node Rebuild(Node node, Node[] operands) =>
            replacement(node) ?? (operands.Length == 0 ? node : node.Graph.Apply(node.Op, operands));
        var rebuilt = Fold<Node>(roots, Rebuild);
        return [.. roots.Select(root => rebuilt[root])];
    }

    /// <summary>The symbols of one kind that the roots depend on, oldest first.</summary>
    public static List<Node> Symbols(IEnumerable<Node> roots, SymbolKind kind) =>
        [.. PostOrder(roots).Where(node => node.Op == Op.Symbol && node.Symbol.Kind == kind).OrderBy(node => node.Id)];
}
