namespace FormCompiler.Compiler.Graphs;

/// <summary>
/// The algebraic rules that a <see cref="Graph"/> applies before it builds an operation. Signs move outward, where sums
/// absorb them, so that a and −a share their work. Each method returns null where no rule applies.
/// </summary>
internal static class Simplification
{
    // Whole powers up to this one become products, which keeps a polynomial integrand recognisable as one.
    private const int LargestExpandedPower = 32;

    private const long FractionMask = (1L << 52) - 1;

    /// <summary>Not all operands are constants, and in a sum or product a constant comes first.</summary>
    public static Node? Of(Op op, Node[] x) =>
        op switch
        {
            Op.Add => Sum(x[0], x[1]),
            Op.Subtract => Difference(x[0], x[1]),
            Op.Multiply => Product(x[0], x[1]),
            Op.Divide => Quotient(x[0], x[1]),
            Op.Pow => Power(x[0], x[1]),
            Op.Negate when x[0].Op == Op.Negate => x[0][0],
            Op.Abs when x[0].Op == Op.Negate => x[0].Graph.Apply(Op.Abs, x[0][0]),
            Op.Select when x[0].IsConstant => x[0].IsZero ? x[2] : x[1],
            Op.Select when x[1] == x[2] => x[1],
            _ => null,
        };

    private static Node? Sum(Node a, Node b) =>
        (a, b) switch
        {
            ({ IsZero: true }, _) => b,
            (_, { Op: Op.Negate }) => a - b[0],
            ({ Op: Op.Negate }, _) => b - a[0],
            _ when a == b => 2 * a,
            _ => null,
        };

    private static Node? Difference(Node a, Node b) =>
        (a, b) switch
        {
            (_, { IsZero: true }) => a,
            ({ IsZero: true }, _) => -b,
            _ when a == b => a.Graph.Zero,
            (_, { Op: Op.Negate }) => a + b[0],
            ({ Op: Op.Negate }, _) => -(a[0] + b),
            _ => null,
        };

    private static Node? Product(Node a, Node b) =>
        (a, b) switch
        {
            ({ IsZero: true }, _) => a,
            ({ IsConstant: true, Value: 1 }, _) => b,
            ({ IsConstant: true, Value: < 0 }, _) => -(-a.Value * b),
            ({ Op: Op.Negate }, _) => -(a[0] * b),
            (_, { Op: Op.Negate }) => -(a * b[0]),
            ({ IsConstant: true }, { Op: Op.Multiply }) when b[0].IsConstant => a.Value * b[0].Value * b[1],
            _ => SquaredNorm(a, b) ?? SquaredNorm(b, a),
        };

    // |a| |a| = a a and √a √a = a, also when one of the two has a further factor. The square of a norm is smooth at
    // zero, where its factors are not: their derivatives would give it no curvature there.
    private static Node? SquaredNorm(Node norm, Node other)
    {
        if (norm.Op is not (Op.Abs or Op.Sqrt))
        {
            return null;
        }

        if (other == norm)
        {
            return norm.Op == Op.Abs ? norm[0] * norm[0] : norm[0];
        }

        if (other.Op == Op.Multiply && other.Operands.Contains(norm))
        {
            var furtherFactor = other[0] == norm ? other[1] : other[0];
            return furtherFactor * (norm * norm);
        }

        return null;
    }

    private static Node? Quotient(Node a, Node b) =>
        (a, b) switch
        {
            ({ IsZero: true }, _) => a,
            (_, { IsConstant: true }) when IsPowerOfTwo(b.Value) => 1 / b.Value * a,
            ({ Op: Op.Negate }, _) => -(a[0] / b),
            (_, { Op: Op.Negate }) => -(a / b[0]),
            _ => null,
        };

    // Only these have exact reciprocals: 49 × (1 / 49) is below 1, which a floor would turn into 0.
    private static bool IsPowerOfTwo(double value) =>
        value != 0 && (BitConverter.DoubleToInt64Bits(value) & FractionMask) == 0;

    private static Node? Power(Node a, Node exponent)
    {
        if (exponent.Is(0.5))
        {
            return a.Graph.Apply(Op.Sqrt, a);
        }

        var isWhole = exponent.IsConstant && exponent.Value == Math.Floor(exponent.Value);
        return isWhole && Math.Abs(exponent.Value) <= LargestExpandedPower ? BySquaring(a, (int)exponent.Value) : null;
    }

    private static Node BySquaring(Node a, int exponent)
    {
        var product = a.Graph.One;
        var square = a;
        for (var rest = Math.Abs(exponent); rest > 0; rest /= 2)
        {
            if (rest % 2 == 1)
            {
                product *= square;
            }

            if (rest > 1)
            {
                square *= square;
            }
        }

        return exponent < 0 ? a.Graph.One / product : product;
    }
}
