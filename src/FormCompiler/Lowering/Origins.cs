using FormCompiler.Compiler.Graphs;

namespace FormCompiler.Compiler.Lowering;

/// <summary>Remembers which source text made each operation that can leave the finite numbers.</summary>
internal sealed class Origins
{
    private readonly Dictionary<Node, string> _texts = [];

    /// <summary>Labels the operations of <paramref name="result"/> that are new, which is those from <paramref name="firstId"/> on.</summary>
    public void Record(Value result, int firstId, string text)
    {
        var pending = new Stack<Node>(
            result is Integrals form
                ? form.Terms.Select(term => term.Integrand.Node)
                : (result as Quantity)?.Entries ?? []
        );
        var seen = new HashSet<Node>();
        while (pending.Count > 0)
        {
            if (pending.Pop() is var node && node.Id >= firstId && seen.Add(node))
            {
                Array.ForEach(node.Operands, pending.Push);
                if (IsRisky(node) && !_texts.ContainsKey(node))
                {
                    _texts[node] = text;
                }
            }
        }
    }

    /// <summary>The labels of the operations that the finished integrands hold.</summary>
    public Dictionary<Node, string> Within(IEnumerable<Node> integrands, Sides sides)
    {
        var used = new HashSet<Node>(Traversal.PostOrder(integrands));
        Node[] labelled = [.. _texts.Keys.OrderBy(node => node.Id)];
        return sides
            .Resolve(labelled)
            .Select((node, index) => (Node: node.Op == Op.Negate ? node[0] : node, Text: _texts[labelled[index]]))
            .Where(origin => IsRisky(origin.Node) && used.Remove(origin.Node))
            .ToDictionary(origin => origin.Node, origin => origin.Text);
    }

    private static bool IsRisky(Node node) =>
        node.Op
            is Op.Divide
                or Op.Pow
                or Op.Sqrt
                or Op.Exp
                or Op.Log
                or Op.Tan
                or Op.Asin
                or Op.Acos
                or Op.Sinh
                or Op.Cosh;
}
