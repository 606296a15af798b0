namespace FormCompiler.Compiler.Graphs;

/// <summary>
/// Tells which expressions are algebraically equal, by evaluating them exactly in the integers modulo 2⁶¹ − 1 at a
/// pseudo-random point (Schwartz-Zippel). Functions count as unrelated, so an identity may be missed; one is invented
/// with a probability of about its degree divided by the modulus.
/// </summary>
internal static class Fingerprints
{
    private const int PrimeBits = 61;
    private const ulong Prime = (1UL << PrimeBits) - 1;

    // The layout of a double.
    private const int FractionBits = 52;
    private const int ExponentBias = 1023;

    // Since 2⁶¹ = 1 here, only 61 exponents can be told apart. A number beyond them counts as a symbol.
    private const int LargestExponent = PrimeBits / 2;

    // Different seeds keep the pseudo-random values of different kinds of thing unrelated.
    private const ulong SymbolSeed = 0;
    private const ulong FunctionSeed = 1;
    private const ulong NumberSeed = 2;

    /// <summary>Replaces each root by the first that equals it, or by zero.</summary>
    public static Node[] Unify(IReadOnlyList<Node> roots)
    {
        var fingerprints = Traversal.Fold<ulong>(roots, Evaluate);
        var firstWith = new Dictionary<ulong, Node>();
        var unified = new Node[roots.Count];
        for (var i = 0; i < roots.Count; i++)
        {
            var fingerprint = fingerprints[roots[i]];
            if (!firstWith.TryGetValue(fingerprint, out var first))
            {
                first = fingerprint == 0 ? roots[i].Graph.Zero : roots[i];
                firstWith[fingerprint] = first;
            }

            unified[i] = first;
        }

        return unified;
    }

    private static ulong Evaluate(Node node, ulong[] x) =>
        node.Op switch
        {
            Op.Constant when !double.IsNaN(node.Value) && !double.IsInfinity(node.Value) => Residue(node.Value),
            Op.Constant or Op.Symbol => Hash(SymbolSeed, (ulong)node.Id),
            Op.Add => (x[0] + x[1]) % Prime,
            Op.Subtract => (x[0] + Prime - x[1]) % Prime,
            Op.Negate => (Prime - x[0]) % Prime,
            Op.Multiply => Multiply(x[0], x[1]),
            Op.Divide when x[1] != 0 => Multiply(x[0], Reciprocal(x[1])),
            _ => x.Aggregate(Hash(FunctionSeed, (ulong)node.Op), Hash),
        };

    // A double is an integer times a power of two.
    private static ulong Residue(double value)
    {
        if (value == 0)
        {
            return 0;
        }

        if (value < 0)
        {
            return Prime - Residue(-value);
        }

        var bits = (ulong)BitConverter.DoubleToInt64Bits(value);
        var exponent = (int)(bits >> FractionBits) - ExponentBias;
        if (Math.Abs(exponent) > LargestExponent)
        {
            return Hash(NumberSeed, bits);
        }

        const ulong LeadingOne = 1UL << FractionBits;
        var significand = LeadingOne | (bits & (LeadingOne - 1));
        var shift = (exponent - FractionBits + 2 * PrimeBits) % PrimeBits;
        return Multiply(significand, 1UL << shift);
    }

    // Each factor is split as high 2³¹ + low, so that no product overflows. Then 2⁶² = 2 and 2⁶¹ = 1.
    private static ulong Multiply(ulong a, ulong b)
    {
        const ulong Low31 = (1UL << 31) - 1;
        const ulong Low30 = (1UL << 30) - 1;
        var highA = a >> 31;
        var highB = b >> 31;
        var lowA = a & Low31;
        var lowB = b & Low31;
        var middle = highA * lowB + lowA * highB;
        return (2 * highA * highB + (middle >> 30) + ((middle & Low30) << 31) + lowA * lowB) % Prime;
    }

    // By Fermat's little theorem, 1 / a = a^(p − 2).
    private static ulong Reciprocal(ulong a)
    {
        var product = 1UL;
        var square = a;
        for (var exponent = Prime - 2; exponent > 0; exponent >>= 1)
        {
            if ((exponent & 1) == 1)
            {
                product = Multiply(product, square);
            }

            square = Multiply(square, square);
        }

        return product;
    }

    // A pseudo-random residue that is never zero, from the mixing function of SplitMix64.
    private static ulong Hash(ulong state, ulong input)
    {
        var mixed = (state * 0xD6E8FEB86659FD93 + input + 1) * 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return (mixed ^ (mixed >> 31)) % (Prime - 1) + 1;
    }
}
