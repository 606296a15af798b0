using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;
using static System.FormattableString;

namespace FormCompiler.Compiler.Lowering;

/// <summary>C#'s operators and casts on numbers. A whole number is a double with no fraction.</summary>
internal static class Arithmetic
{
    private const int BitsOfInt = 32;

    public static Node Operate(BinaryOperator op, DataType resultType, Node a, Node b)
    {
        var graph = a.Graph;
        var isInteger = resultType == DataType.Integer;
        var result = op switch
        {
            BinaryOperator.Add => a + b,
            BinaryOperator.Subtract => a - b,
            BinaryOperator.Multiply => a * b,
            BinaryOperator.Divide => isInteger ? IntegerQuotient(a, b) : a / b,
            BinaryOperator.Remainder => isInteger ? a - b * IntegerQuotient(a, b) : RealRemainder(a, b),
            BinaryOperator.Less => graph.Apply(Op.Less, a, b),
            BinaryOperator.Greater => graph.Apply(Op.Less, b, a),
            BinaryOperator.LessOrEqual => graph.Apply(Op.LessOrEqual, a, b),
            BinaryOperator.GreaterOrEqual => graph.Apply(Op.LessOrEqual, b, a),
            BinaryOperator.Equal => graph.Apply(Op.Equal, a, b),
            BinaryOperator.NotEqual => Logic.Not(graph.Apply(Op.Equal, a, b)),
            _ when isInteger => graph.Constant(Bitwise(op, BitsOf(a), BitsOf(b))),
            BinaryOperator.And => Logic.And(a, b),
            BinaryOperator.Or => Logic.Or(a, b),
            _ => Logic.ExclusiveOr(a, b),
        };
        return Narrow(resultType, result);
    }

    public static Node Cast(DataType type, Node a)
    {
        if (type == DataType.Single && !a.IsConstant)
        {
            throw new FormException(Rule.UnsupportedCode, "A kernel cannot round to float. Keep the value a double.");
        }

        return Narrow(type, type == DataType.Integer ? a.Graph.Apply(Op.Truncate, a) : a);
    }

    /// <summary>
    /// Keeps a constant within its C# type. Any other value stays a double, since C# allows float arithmetic to run at
    /// a higher precision.
    /// </summary>
    public static Node Narrow(DataType type, Node a)
    {
        if (!a.IsConstant)
        {
            return a;
        }

        if (type == DataType.Integer && a.Value is not (>= int.MinValue and <= int.MaxValue))
        {
            throw new FormException(
                Rule.InvalidNumber,
                Invariant($"The whole number {a.Value} is outside the range of int. Compute it as a double.")
            );
        }

        return type == DataType.Single ? a.Graph.Constant((float)a.Value) : a;
    }

    private static Node IntegerQuotient(Node a, Node b)
    {
        if (b.IsZero)
        {
            throw new FormException(Rule.InvalidNumber, "This divides a whole number by zero. Check the divisor.");
        }

        // The added half keeps an exact quotient from being rounded down to the whole number below it.
        var dividend = a + 0.5 * a.Graph.Apply(Op.Sign, a);
        return a.Graph.Apply(Op.Truncate, dividend / b);
    }

    private static Node RealRemainder(Node a, Node b)
    {
        if (!a.IsConstant || !b.IsConstant)
        {
            throw new FormException(
                Rule.NotConstant,
                "The operator % takes whole numbers or constants. Write a - b * Math.Floor(a / b)."
            );
        }

        return a.Graph.Constant(a.Value % b.Value);
    }

    private static int BitsOf(Quantity a) => a.ToInteger("The operand of a bitwise operator");

    // A left shift is done in a long, so that Narrow sees an overflow.
    private static long Bitwise(BinaryOperator op, int a, int b) =>
        op switch
        {
            BinaryOperator.And => a & b,
            BinaryOperator.Or => a | b,
            BinaryOperator.ExclusiveOr => a ^ b,
            BinaryOperator.ShiftLeft => (long)a << CheckedShift(b),
            _ => a >> CheckedShift(b),
        };

    private static int CheckedShift(int bits)
    {
        if (bits is < 0 or >= BitsOfInt)
        {
            throw new FormException(
                Rule.InvalidNumber,
                Invariant($"A shift by {bits} is outside the range of int. Use Math.Pow.")
            );
        }

        return bits;
    }
}
