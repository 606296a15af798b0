using FormCompiler.Compiler.Graphs;

namespace FormCompiler.Compiler.Lowering;

/// <summary>
/// Remembers which source text made each operation that can leave the finite numbers, so that a solve can say where a
/// NaN or an infinity came from.
/// </summary>
internal sealed class Origins
{
    private static readonly HashSet<Op> RiskyOps =
    [
        Op.Divide,
        Op.Pow,
        Op.Sqrt,
        Op.Exp,
        Op.Log,
        Op.Tan,
        Op.Asin,
        Op.Acos,
        Op.Sinh,
        Op.Cosh,
    ];

    private readonly Dictionary<Node, string> _texts = [];

    /// <summary>
    /// Labels the new operations of a result, which are those from <paramref name="firstId"/> on, if there is a text.
    /// </summary>
    public void Record(Value result, int firstId, string? text)
    {
        if (text is null)
        {
            return;
        }

        var pending = new Stack<Node>(NodesOf(result));
        var seen = new HashSet<Node>();
        while (pending.Count > 0)
        {
            var node = pending.Pop();
            if (node.Id < firstId || !seen.Add(node))
            {
                continue;
            }

            if (RiskyOps.Contains(node.Op) && !_texts.ContainsKey(node))
            {
                _texts[node] = text;
            }

            foreach (var operand in node.Operands)
            {
                pending.Push(operand);
            }
        }
    }

    /// <summary>The labels of the operations that the finished integrands hold.</summary>
    public Dictionary<Node, string> Within(IEnumerable<Node> integrands, Sides sides)
    {
        var used = new HashSet<Node>(Traversal.PostOrder(integrands));
        Node[] labelled = [.. _texts.Keys.OrderBy(node => node.Id)];

        // Resolving the sides has rebuilt the integrands. It can merge two operations, or move a sign out of one.
        var resolved = sides.Resolve(labelled);
        var origins = new Dictionary<Node, string>();
        for (var i = 0; i < labelled.Length; i++)
        {
            var node = resolved[i].Op == Op.Negate ? resolved[i][0] : resolved[i];
            if (RiskyOps.Contains(node.Op) && used.Contains(node) && !origins.ContainsKey(node))
            {
                origins[node] = _texts[labelled[i]];
            }
        }

        return origins;
    }

    private static IEnumerable<Node> NodesOf(Value value) =>
        value switch
        {
            Integrals form => form.Terms.Select(term => term.Integrand.Node),
            Quantity quantity => quantity.Entries,
            _ => [],
        };
}
