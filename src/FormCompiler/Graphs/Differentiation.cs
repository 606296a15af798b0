namespace FormCompiler.Compiler.Graphs;

/// <summary>
/// Symbolic derivatives. Where a root has an infinite slope at zero, the slope there counts as zero,
/// which gives |u| u and |∇u|³ their true derivatives at u = 0 instead of 0/0.
/// </summary>
internal static class Differentiation
{
    /// <summary>The derivatives of many roots in one direction. <paramref name="seed"/> gives a symbol's own derivative, or null for zero.</summary>
    public static Node[] Forward(IReadOnlyList<Node> roots, Func<Node, Node?> seed)
    {
        var tangents = Traversal.Fold<Node>(roots, (node, operands) => node.Op == Op.Symbol
                ? seed(node) ?? node.Graph.Zero
            : IsChoice(node)
                ? node.Graph.Apply(
                    Op.Select,
                    Condition(node),
                    operands[operands.Length - 2],
                    operands[operands.Length - 1]
                )
            : node.Graph.Sum(operands.Select((tangent, i) => Chain(node, i, tangent))));
        return [.. roots.Select(root => tangents[root])];
    }

    /// <summary>The derivatives of one root with respect to many symbols.</summary>
    public static Node[] Gradient(Node root, IReadOnlyList<Node> symbols)
    {
        var graph = root.Graph;
        var active = Traversal.Fold<bool>([root], (node, operands) =>
            node.Op == Op.Symbol ? symbols.Contains(node) : operands.Contains(true)
        );

        // Reverse mode would multiply a branch that is not taken by zero, and that branch may be NaN.
        if (active.Any(entry => entry.Value && IsChoice(entry.Key)))
        {
            return [.. symbols.Select(symbol => Forward([root], node => node == symbol ? graph.One : null)[0])];
        }

        var adjoints = new Dictionary<Node, Node> { [root] = graph.One };
        Node AdjointOf(Node node) => adjoints.TryGetValue(node, out var adjoint) ? adjoint : graph.Zero;
        foreach (var node in active.Keys.OrderByDescending(node => node.Id))
        {
            for (var i = 0; i < node.Operands.Length; i++)
            {
                if (active[node[i]])
                {
                    adjoints[node[i]] = AdjointOf(node[i]) + Chain(node, i, AdjointOf(node));
                }
            }
        }

        return [.. symbols.Select(AdjointOf)];
    }

    // What Min or Max passes over may be infinite, as in Min(1, limit / |σ|) at σ = 0.
    private static bool IsChoice(Node node) => node.Op is Op.Select or Op.Min or Op.Max;

    private static Node Condition(Node choice) =>
        choice.Op switch
        {
            Op.Min => choice.Graph.Apply(Op.LessOrEqual, choice[0], choice[1]),
            Op.Max => choice.Graph.Apply(Op.LessOrEqual, choice[1], choice[0]),
            _ => choice[0],
        };

    private static Node Chain(Node node, int operand, Node factor) =>
        factor.IsZero ? factor : Partial(node, operand) * factor;

    private static Node Partial(Node node, int operand)
    {
        var (graph, a, b, first) = (node.Graph, node[0], node[node.Operands.Length - 1], operand == 0);
        var one = graph.One;
        Node ZeroAtZero(Node slope) => graph.Apply(Op.Select, a, slope, graph.Zero);
        return node.Op switch
        {
            Op.Add => one,
            Op.Subtract => first ? one : -one,
            Op.Negate => -one,
            Op.Multiply => first ? b : a,
            Op.Divide => first ? one / b : -(node * (one / b)),
            Op.Pow when !first => ZeroAtZero(node * graph.Apply(Op.Log, a)),
            Op.Pow when b.IsConstant && b.Value >= 1 => b * graph.Apply(Op.Pow, a, b - one),
            Op.Pow => graph.Apply(Op.Select, a, b * graph.Apply(Op.Pow, a, b - one), graph.Apply(Op.Equal, b, one)),
            Op.Atan2 => (first ? b : -a) / (a * a + b * b),
            Op.Sqrt => ZeroAtZero(graph.Constant(0.5) / node),
            Op.Exp => node,
            Op.Log => one / a,
            Op.Sin => graph.Apply(Op.Cos, a),
            Op.Cos => -graph.Apply(Op.Sin, a),
            Op.Tan => one + node * node,
            Op.Asin => one / graph.Apply(Op.Sqrt, one - a * a),
            Op.Acos => -(one / graph.Apply(Op.Sqrt, one - a * a)),
            Op.Atan => one / (one + a * a),
            Op.Sinh => graph.Apply(Op.Cosh, a),
            Op.Cosh => graph.Apply(Op.Sinh, a),
            Op.Tanh => one - node * node,
            Op.Erf => 2 / Math.Sqrt(Math.PI) * graph.Apply(Op.Exp, -(a * a)),
            Op.Abs => graph.Apply(Op.Sign, a),
            Op.Less or Op.LessOrEqual or Op.Equal or Op.Sign or Op.Floor or Op.Truncate => graph.Zero,
            _ => throw new ArgumentOutOfRangeException(
                nameof(node),
                node.Op,
                "This operation has no rule of differentiation."
            ),
        };
    }
}
