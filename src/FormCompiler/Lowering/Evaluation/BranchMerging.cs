using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>Makes one value of the two that the branches of a run-time condition give.</summary>
internal static class BranchMerging
{
    /// <summary>A value that stands for both, or a <see cref="Conflict"/> if there is none.</summary>
    public static Value Merge(Quantity condition, Value whenTrue, Value whenFalse, Site site)
    {
        if (whenTrue == whenFalse || whenFalse == Nothing.Unassigned)
        {
            return whenTrue;
        }

        if (whenTrue == Nothing.Unassigned)
        {
            return whenFalse;
        }

        return (whenTrue, whenFalse) switch
        {
            (Conflict, _) => whenTrue,
            (_, Conflict) => whenFalse,
            (Quantity a, Quantity b) when a.HasShapeOf(b) => Logic.Choose(condition, a, b, site),
            (Quantity a, Quantity b) => ShapeConflict(a, b, site),
            (Integrals a, Integrals b) => Integrals.Choose(condition, a, b, site),
            (TupleValue a, TupleValue b) => MergeItems(condition, a, b, site),
            (TextValue a, TextValue b) when a.Text == b.Text => a,
            _ => KindConflict(site),
        };
    }

    private static Value MergeItems(Quantity condition, TupleValue whenTrue, TupleValue whenFalse, Site site)
    {
        Value[] items = [.. whenTrue.Items.Zip(whenFalse.Items, (a, b) => Merge(condition, a, b, site))];
        return Array.Find(items, item => item is Conflict) ?? new TupleValue(items);
    }

    private static Conflict ShapeConflict(Quantity a, Quantity b, Site site)
    {
        var message = $"One branch gives {a.Shape} and the other {b.Shape}. Give both the same shape.";
        return new Conflict(new FormException(Rule.ShapeMismatch, message, site));
    }

    private static Conflict KindConflict(Site site)
    {
        const string Message =
            "This choice is made at run time, so it cannot be between names, arrays, functions or objects. "
            + "Choose between the numbers, measures or forms that come from them.";
        return new Conflict(new FormException(Rule.NotConstant, Message, site));
    }
}
