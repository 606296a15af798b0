using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;
using static FormCompiler.Compiler.Model.BinaryOperator;

namespace FormCompiler.Compiler.Lowering;

/// <summary>The meaning of each operator and indexer on numbers, vectors, tensors, forms and names.</summary>
internal static class OperatorMeanings
{
    public static Value Unary(UnaryOperator op, Value operand, Site site)
    {
        if (op == UnaryOperator.Negate && operand is Integrals form)
        {
            return form.Negated();
        }

        var a = operand.As<Quantity>();
        return op switch
        {
            UnaryOperator.Negate => a.Map(entry => -entry).At(site, [a]),
            UnaryOperator.Not => a.Map(Logic.Not).At(site, [a]),
            _ => ToForm(a),
        };
    }

    /// <summary>Applies an operator. Between two forms, a == b stands for the residual a − b.</summary>
    public static Value Binary(
        Graph graph,
        BinaryOperator op,
        DataType resultType,
        Value left,
        Value right,
        Site site
    ) =>
        (op, left, right) switch
        {
            (Add or Subtract, Quantity a, Quantity b) => OnQuantities(op, resultType, a, b).SumAt(site, [a, b]),
            (_, Quantity a, Quantity b) => OnQuantities(op, resultType, a, b).At(site, [a, b]),
            (Add, Integrals a, Integrals b) => a.Add(b, site),
            (Subtract or Equal, Integrals a, Integrals b) => a.Add(b.Negated(), site),
            (Multiply, Quantity a, Integrals b) => b.Scaled(Op.Multiply, a, site),
            (Multiply, Integrals a, Quantity b) => a.Scaled(Op.Multiply, b, site),
            (Divide, Integrals a, Quantity b) => a.Scaled(Op.Divide, b, site),
            (Add, TextValue a, _) => new TextValue(a.Text + right.As<TextValue>().Text),
            (Equal, TextValue a, _) => Quantity.Truth(graph, a.Text == right.As<TextValue>().Text),
            (NotEqual, TextValue a, _) => Quantity.Truth(graph, a.Text != right.As<TextValue>().Text),
            (_, Quantity or Integrals, _) => throw right.Unusable(),
            _ => throw left.Unusable(),
        };

    /// <summary>Applies an indexer to the first operand, with the others between its brackets.</summary>
    public static Value Subscript(Value[] operands, Site site)
    {
        if (operands is [Integrals measure, var regions])
        {
            return Measures.OnRegions(measure, regions.As<ListValue>().Items, site);
        }

        var quantities = Quantity.All(operands);
        var a = quantities[0];
        var row = quantities[1].ToIndex(a.Rows, a.Shape);
        Quantity part = quantities switch
        {
            [_, _, var column] => a[row, column.ToIndex(a.Columns, a.Shape)],
            _ when a.Rank == 1 => a[row],
            _ => a.Row(row),
        };
        return part.At(site, quantities);
    }

    private static Integrals ToForm(Quantity number)
    {
        if (!number.Node.IsZero)
        {
            throw new FormException(
                Rule.InvalidMeasure,
                "This term has no measure, and only 0 is a form without one. Multiply it by dx, ds or dS."
            );
        }

        return Integrals.Empty;
    }

    private static Quantity OnQuantities(BinaryOperator op, DataType resultType, Quantity a, Quantity b)
    {
        if (a.Rank == 0 && b.Rank == 0)
        {
            return Arithmetic.Operate(op, resultType, a.Node, b.Node);
        }

        return op switch
        {
            Add => Algebra.Add(a, b),
            Subtract => Algebra.Subtract(a, b),
            Multiply => Algebra.Multiply(a, b),
            Divide => a.Map(entry => entry / b.Node),
            _ => throw new InvalidOperationException($"{op} is no operator of vectors and tensors."),
        };
    }
}
