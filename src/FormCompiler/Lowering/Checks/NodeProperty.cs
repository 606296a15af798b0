using FormCompiler.Compiler.Graphs;

namespace FormCompiler.Compiler.Lowering;

/// <summary>
/// A property of nodes that follows from that of their operands. It is computed on demand, once for each node, and
/// without recursion, since a form can be deeper than the stack.
/// </summary>
internal sealed class NodeProperty<T>(Func<Node, T[], T> combine)
{
    private readonly Dictionary<Node, T> _known = [];

    public T Of(Node root)
    {
        var pending = new Stack<Node>([root]);
        while (!_known.ContainsKey(root))
        {
            var node = pending.Peek();
            if (Array.Find(node.Operands, operand => !_known.ContainsKey(operand)) is { } missing)
            {
                pending.Push(missing);
                continue;
            }

            pending.Pop();
            _known[node] = combine(node, Array.ConvertAll(node.Operands, operand => _known[operand]));
        }

        return _known[root];
    }
}
