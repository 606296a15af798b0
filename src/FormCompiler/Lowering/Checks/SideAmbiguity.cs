using FormCompiler.Compiler.Graphs;

namespace FormCompiler.Compiler.Lowering;

/// <summary>Finds what has two values on an interior facet, and no side to choose between them.</summary>
internal static class SideAmbiguity
{
    /// <summary>Four random samples of each of the four kinds that <see cref="Sample"/> draws.</summary>
    private const int SampleCount = 16;

    /// <summary>Far above round-off, and far below what a change of sign does to a random sample.</summary>
    private const double RelativeTolerance = 1e-9;

    /// <summary>An ambiguous symbol of the integrand, or null.</summary>
    public static Node? Find(Node integrand, Sides sides)
    {
        var twoValued = Traversal
            .PostOrder([integrand])
            .Where(node => node.Op == Op.Symbol && node.Symbol.Side == Sides.Unrestricted)
            .Where(node => !sides.IsSingleValued(node.Symbol))
            .ToList();
        if (twoValued.Count == 0)
        {
            return null;
        }

        if (twoValued.Find(node => node.Symbol.Kind != SymbolKind.Normal) is { } field)
        {
            return field;
        }

        // A Normal with no side is n⁺. That is unambiguous where calling the other side plus changes nothing,
        // as in |b·n| or {q}·n [v].
        return DependsOnOrientation(integrand, sides) ? twoValued[0] : null;
    }

    private static bool DependsOnOrientation(Node integrand, Sides sides)
    {
        for (var seed = 0; seed < SampleCount; seed++)
        {
            var sample = new Sample(seed, sides);
            var original = Interpreter.Evaluate([integrand], sample.ValueOf)[0];
            var swapped = Interpreter.Evaluate([integrand], sample.ValueWithSidesSwapped)[0];
            if (Math.Abs(original - swapped) > RelativeTolerance * (Math.Abs(original) + Math.Abs(swapped)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Random values for the symbols on the two sides of one facet, each drawn when first needed.</summary>
    private sealed class Sample(int seed, Sides sides)
    {
        private readonly Random _random = new(seed);
        private readonly Dictionary<Symbol, double> _values = [];

        // Positive fields keep roots and logarithms finite, and signed ones reach both branches of a test.
        private readonly bool _hasSignedFields = seed % 2 == 1;

        // A parameter may be a bool, which is 0 or 1.
        private readonly bool _hasBooleanParameters = seed % 4 >= 2;

        public double ValueOf(Symbol symbol) =>
            symbol.Side == Sides.RestrictedToMinus ? OnMinus(symbol) : OnPlus(symbol);

        public double ValueWithSidesSwapped(Symbol symbol) =>
            symbol.Side == Sides.RestrictedToMinus ? OnPlus(symbol) : OnMinus(symbol);

        private double OnPlus(Symbol symbol) => Drawn(symbol with { Side = Sides.ResolvedPlus });

        private double OnMinus(Symbol symbol)
        {
            if (symbol.Kind == SymbolKind.Normal)
            {
                return -OnPlus(symbol);
            }

            return sides.IsSingleValued(symbol) ? OnPlus(symbol) : Drawn(symbol with { Side = Sides.ResolvedMinus });
        }

        private double Drawn(Symbol symbol)
        {
            if (!_values.TryGetValue(symbol, out var value))
            {
                value = Draw(symbol.Kind);
                _values[symbol] = value;
            }

            return value;
        }

        private double Draw(SymbolKind kind)
        {
            if (kind == SymbolKind.Parameter)
            {
                return _hasBooleanParameters ? _random.Next(2) : _random.NextDouble();
            }

            var isSigned = kind == SymbolKind.Normal || _hasSignedFields;
            return isSigned ? 2 * _random.NextDouble() - 1 : _random.NextDouble();
        }
    }
}
