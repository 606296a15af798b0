namespace FormCompiler.Compiler.Graphs;

/// <summary>
/// Tells which expressions are algebraically equal, by evaluating them exactly in the integers modulo 2⁶¹ − 1 at a
/// pseudo-random point (Schwartz-Zippel). Functions count as unrelated, so an identity may be missed; one is invented
/// with a probability of about its degree divided by the modulus.
/// </summary>
internal static class Fingerprints
{
    private const int Bits = 61;
    private const ulong Prime = (1UL << Bits) - 1;

    /// <summary>Replaces each root by the first that equals it, or by zero.</summary>
    public static Node[] Unify(IReadOnlyList<Node> roots)
    {
        var values = Traversal.Fold<ulong>(roots, Evaluate);
        var first = new Dictionary<ulong, Node>();
        return
        [
            .. roots.Select(root =>
                values[root] == 0 ? root.Graph.Zero
                : first.TryGetValue(values[root], out var equal) ? equal
                : first[values[root]] = root
            ),
        ];
    }

    private static ulong Evaluate(Node node, ulong[] x) =>
        node.Op switch
        {
            Op.Constant when !double.IsNaN(node.Value) && !double.IsInfinity(node.Value) => Exact(node.Value),
            Op.Constant or Op.Symbol => Scramble(0, (ulong)node.Id),
            Op.Add => (x[0] + x[1]) % Prime,
            Op.Subtract => (x[0] + Prime - x[1]) % Prime,
            Op.Negate => (Prime - x[0]) % Prime,
            Op.Multiply => Multiply(x[0], x[1]),
            Op.Divide when x[1] != 0 => Multiply(x[0], Power(x[1], Prime - 2)),
            _ => x.Aggregate(Scramble(1, (ulong)node.Op), Scramble),
        };

    // A double is an integer times a power of two. Since 2⁶¹ = 1 here, very large and very small numbers count as symbols.
    private static ulong Exact(double value)
    {
        if (value == 0)
        {
            return 0;
        }

        var bits = BitConverter.DoubleToInt64Bits(Math.Abs(value));
        var exponent = (int)(bits >> 52) - 1023;
        var mantissa = (ulong)(bits & ((1L << 52) - 1)) | (1UL << 52);
        var size =
            Math.Abs(exponent) > 30
                ? Scramble(2, (ulong)bits)
                : Multiply(mantissa, 1UL << (exponent - 52 + 2 * Bits) % Bits);
        return value > 0 ? size : Prime - size;
    }

    private static ulong Multiply(ulong a, ulong b)
    {
        const ulong Low31 = (1UL << 31) - 1,
            Low30 = (1UL << 30) - 1;
        var (highA, lowA, highB, lowB) = (a >> 31, a & Low31, b >> 31, b & Low31);
        var middle = highA * lowB + lowA * highB;
        return (2 * highA * highB + (middle >> 30) + ((middle & Low30) << 31) + lowA * lowB) % Prime;
    }

    private static ulong Power(ulong factor, ulong exponent)
    {
        var product = 1UL;
        for (; exponent > 0; exponent >>= 1, factor = Multiply(factor, factor))
        {
            product = (exponent & 1) == 1 ? Multiply(product, factor) : product;
        }

        return product;
    }

    private static ulong Scramble(ulong state, ulong input)
    {
        var mixed = (state * 0xD6E8FEB86659FD93 + input + 1) * 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return (mixed ^ (mixed >> 31)) % (Prime - 1) + 1;
    }
}
