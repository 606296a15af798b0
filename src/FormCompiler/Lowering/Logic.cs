using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>Logic on truth values, which are 1 or 0, and the choice between two values by one.</summary>
internal static class Logic
{
    public static Node Not(Node a) => Choose(a, a.Graph.Zero, a.Graph.One);

    public static Node And(Node a, Node b) => Choose(a, b, a.Graph.Zero);

    public static Node Or(Node a, Node b) => Choose(a, a.Graph.One, b);

    public static Node Choose(Node condition, Node whenTrue, Node whenFalse)
    {
        var graph = condition.Graph;
        (whenTrue, whenFalse) = (
            whenTrue == condition ? graph.One : whenTrue,
            whenFalse == condition ? graph.Zero : whenFalse
        );
        if (condition.Op == Op.Select && condition[1].IsZero && condition[2].Is(1))
        {
            (condition, whenTrue, whenFalse) = (condition[0], whenFalse, whenTrue);
        }

        return whenTrue.Is(1) && whenFalse.IsZero ? condition : graph.Apply(Op.Select, condition, whenTrue, whenFalse);
    }

    public static Quantity Choose(Quantity condition, Quantity a, Quantity b, int site) =>
        Algebra
            .Zip(a, b, "choose between", (first, second) => Choose(condition.Node, first, second))
            .At(site, [a, b, condition], isSum: true);

    public static Value Merge(Quantity condition, Value a, Value b, int site) =>
        (a, b) switch
        {
            _ when a == b || b == Store.Unassigned => a,
            _ when a == Store.Unassigned => b,
            (Conflict, _) => a,
            (_, Conflict) => b,
            (Quantity first, Quantity second) => first.HasShapeOf(second)
                ? Choose(condition, first, second, site)
                : new Conflict(
                    new FormException(
                        Rule.ShapeMismatch,
                        $"One branch gives {first.Shape} and the other {second.Shape}. Give both the same shape.",
                        site
                    )
                ),
            (Integrals first, Integrals second) => Integrals.Choose(condition, first, second, site),
            (TupleValue first, TupleValue second) => MergeItems(condition, first, second, site),
            (TextValue first, TextValue second) when first.Text == second.Text => a,
            _ => new Conflict(
                new FormException(
                    Rule.NotConstant,
                    $"This choice is made at run time, so it cannot be between names, arrays, functions or objects. Choose between the numbers, measures or forms that come from them.",
                    site
                )
            ),
        };

    private static Value MergeItems(Quantity condition, TupleValue a, TupleValue b, int site)
    {
        Value[] items = [.. a.Items.Zip(b.Items, (first, second) => Merge(condition, first, second, site))];
        return Array.Find(items, item => item is Conflict) ?? new TupleValue(items);
    }
}
