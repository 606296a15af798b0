namespace FormCompiler.Compiler.Graphs;

/// <summary>Walks over graphs with loops, since a form can be deeper than the stack.</summary>
internal static class Traversal
{
    /// <summary>Every node that the roots depend on, operands first, and each root's own work together.</summary>
    public static List<Node> PostOrder(IEnumerable<Node> roots)
    {
        var (order, seen, path) = (new List<Node>(), new HashSet<Node>(), new Stack<(Node Node, int Next)>());
        foreach (var root in roots.Where(seen.Add))
        {
            path.Push((root, 0));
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

    /// <summary>Rebuilds the roots with each node for which <paramref name="replacement"/> is not null replaced.</summary>
    public static Node[] Substitute(IReadOnlyList<Node> roots, Func<Node, Node?> replacement)
    {
        var rebuilt = Fold<Node>(roots, (node, operands) =>
            replacement(node) ?? (operands.Length == 0 ? node : node.Graph.Apply(node.Op, operands))
        );
        return [.. roots.Select(root => rebuilt[root])];
    }

    public static List<Node> Symbols(IEnumerable<Node> roots, SymbolKind kind) =>
        [.. PostOrder(roots).Where(node => node.Op == Op.Symbol && node.Symbol.Kind == kind).OrderBy(node => node.Id)];
}
