using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>Logic on truth values, which are 1 or 0, and the choice between two quantities by one.</summary>
internal static class Logic
{
    public static Node Not(Node a) => Choose(a, a.Graph.Zero, a.Graph.One);

    public static Node And(Node a, Node b) => Choose(a, b, a.Graph.Zero);

    public static Node Or(Node a, Node b) => Choose(a, a.Graph.One, b);

    public static Node ExclusiveOr(Node a, Node b) => Choose(a, Not(b), b);

    public static Node Choose(Node condition, Node whenTrue, Node whenFalse)
    {
        // Within either branch, the value of the condition is known.
        var graph = condition.Graph;
        if (whenTrue == condition)
        {
            whenTrue = graph.One;
        }

        if (whenFalse == condition)
        {
            whenFalse = graph.Zero;
        }

        if (IsNegation(condition))
        {
            condition = condition[0];
            (whenTrue, whenFalse) = (whenFalse, whenTrue);
        }

        return whenTrue.Is(1) && whenFalse.IsZero ? condition : graph.Apply(Op.Select, condition, whenTrue, whenFalse);
    }

    public static Quantity Choose(Quantity condition, Quantity whenTrue, Quantity whenFalse, Site site)
    {
        var chosen = Algebra.Zip(whenTrue, whenFalse, "choose between", (a, b) => Choose(condition.Node, a, b));
        return chosen.SumAt(site, [whenTrue, whenFalse, condition]);
    }

    private static bool IsNegation(Node node) => node.Op == Op.Select && node[1].IsZero && node[2].Is(1);
}
