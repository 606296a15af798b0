using FormCompiler.Compiler.Graphs;

namespace FormCompiler.Compiler.Lowering;

/// <summary>Traces a flaw of a finished integrand back to the innermost expression that has it.</summary>
internal static class Blame
{
    public static Quantity Innermost(Quantity value, Func<Node, bool> isFlawed)
    {
        while (
            value.Sources.FirstOrDefault(source => source.Site is not null && source.Entries.Any(isFlawed))
                is { } source
        )
        {
            value = source;
        }

        return value;
    }

    public static int? SiteOf(Node culprit, Quantity integrand) =>
        Innermost(integrand, Memoised<bool>((node, operands) => node == culprit || operands.Contains(true))).Site;

    /// <summary>A property of nodes that follows from that of their operands, computed once per node and without recursion.</summary>
    public static Func<Node, T> Memoised<T>(Func<Node, T[], T> combine)
    {
        var known = new Dictionary<Node, T>();
        return root =>
        {
            var pending = new Stack<Node>([root]);
            while (!known.ContainsKey(root))
            {
                var node = pending.Peek();
                if (Array.Find(node.Operands, operand => !known.ContainsKey(operand)) is { } missing)
                {
                    pending.Push(missing);
                }
                else
                {
                    known[pending.Pop()] = combine(node, Array.ConvertAll(node.Operands, operand => known[operand]));
                }
            }

            return known[root];
        };
    }
}
