using FormCompiler.Compiler.Graphs;

namespace Compiler.Tests.BackEnd;

/// <summary>Folding, differentiation and fingerprints, mostly on random expressions.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
internal sealed class GraphTests
{
    private readonly Graph _graph = new();

    private Node[] Symbols =>
        [.. Enumerable.Range(0, 3).Select(index => _graph.Symbol(new(SymbolKind.Parameter, index)))];

    [Test]
    public void FoldingKeepsTheValue()
    {
        foreach (var (expression, x) in Samples(seed: 1))
        {
            AssertSameValue(expression.Node, expression, x);
        }
    }

    [Test]
    public void AWholeQuotientStaysWhole()
    {
        var floors = Enumerable
            .Range(1, 200)
            .Select(n => At(_graph.Apply(Op.Floor, Symbols[0] / _graph.Constant(n)), [3.0 * n, 0, 0]));
        Assert.That(floors, Is.All.EqualTo(3));
    }

    [Test]
    public void BothModesOfDifferentiationMatchFiniteDifferences()
    {
        var compared = 0;
        foreach (var (expression, x) in Samples(seed: 2))
        {
            var gradient = Differentiation.Gradient(expression.Node, Symbols);
            foreach (var (i, symbol) in Symbols.Index())
            {
                double Shifted(double step) =>
                    expression.Value([.. x.Select((value, j) => i == j ? value + step : value)]);
                double Difference(double step) => (Shifted(step) - Shifted(-step)) / (2 * step);
                var fine = Difference(1e-6);
                var isSmooth = Math.Abs(Difference(1e-5) - fine) < 1e-6;
                if (isSmooth)
                {
                    var forward = Differentiation.WithRespectTo(symbol, [expression.Node])[0];
                    double[] slopes = [At(forward, x), At(gradient[i], x)];
                    Assert.That(slopes, Is.All.EqualTo(fine).Within(1e-5 * (1 + Math.Abs(fine))));
                    compared += fine == 0 ? 0 : 1;
                }
            }
        }

        Assert.That(compared, Is.GreaterThan(1000));
    }

    [Test]
    public void RootsHaveTheirTrueSlopesWhereTheyMeetZero()
    {
        var a = Symbols[0];
        var b = Symbols[1];
        var exponent = Symbols[2];
        var norm = _graph.Apply(Op.Sqrt, a * a + b * b);
        double Slope(Node node) => At(Differentiation.Gradient(node, [a])[0], [0, 0, 3]);
        double Curvature(Node node) => Slope(Differentiation.Gradient(node, [a])[0]);
        Assert.That(
            new[] { Slope(norm * a), Slope(_graph.Apply(Op.Pow, norm, exponent)), Curvature(norm * norm * norm) },
            Is.All.Zero
        );
        Assert.That(
            new[]
            {
                Curvature(norm * norm),
                Curvature(_graph.Apply(Op.Pow, norm, _graph.Constant(2))),
                Curvature(exponent * norm * norm) / 3,
            },
            Is.All.EqualTo(2)
        );
    }

    [Test]
    public void ABranchThatIsNotTakenLeavesNoNaNInADerivative()
    {
        var a = Symbols[0];
        var guarded = _graph.Apply(Op.Select, _graph.Apply(Op.Less, _graph.Zero, a), _graph.Apply(Op.Sqrt, a), 2 * a);
        Assert.That(At(Differentiation.Gradient(guarded * a, [a])[0], [-1]), Is.EqualTo(-4));
        var clipped = _graph.Apply(Op.Min, _graph.One, _graph.One / _graph.Apply(Op.Abs, a));
        Assert.That(At(Differentiation.Gradient(clipped * a, [a])[0], [0]), Is.EqualTo(1));
    }

    [Test]
    public void FingerprintsFindIdentities()
    {
        var a = Symbols[0];
        var b = Symbols[1];
        var c = Symbols[2];
        var sine = _graph.Apply(Op.Sin, (a + b) * c);
        Node[] roots =
        [
            (a + b) * (a - b),
            a * a - b * b,
            a / b + c / a,
            (a * a + b * c) / (a * b),
            sine - _graph.Apply(Op.Sin, a * c + b * c),
            a * a + b * b,
        ];
        Node[] expected = [roots[0], roots[0], roots[2], roots[2], _graph.Zero, roots[5]];
        Assert.That(roots, Is.Unique);
        Assert.That(Fingerprints.Unify(roots), Is.EqualTo(expected));
    }

    [Test]
    public void FingerprintsInventNoIdentity()
    {
        var samples = Samples(seed: 3);
        var unified = Fingerprints.Unify([.. samples.Select(sample => sample.Expression.Node)]);
        var replaced = 0;
        foreach (var ((expression, x), node) in samples.Zip(unified))
        {
            if (double.IsFinite(At(node, x)))
            {
                AssertSameValue(node, expression, x);
                replaced += node == expression.Node ? 0 : 1;
            }
        }

        Assert.That(replaced, Is.Positive);

        // Powers of two repeat in the modulus.
        var scaled = Enumerable.Range(-130, 260).Select(exponent => Math.ScaleB(1, exponent) * Symbols[0]).ToList();
        Assert.That(Fingerprints.Unify(scaled), Is.EqualTo(scaled));
    }

    [Test]
    public void TheErrorFunctionMatchesMathNet([Values(-7, -2.5, -1e-8, 0, 0.3, 1, 5.9)] double x) =>
        Assert.That(Interpreter.Apply(Op.Erf, [x]), Is.EqualTo(MathNet.Numerics.SpecialFunctions.Erf(x)).Within(1e-14));

    private static double At(Node node, double[] x) => Interpreter.Evaluate([node], symbol => x[symbol.Index])[0];

    private static void AssertSameValue(Node node, RandomExpression expression, double[] x)
    {
        var expected = expression.Value(x);
        Assert.That(At(node, x), Is.EqualTo(expected).Within(1e-9 * (1 + Math.Abs(expected))));
    }

    // Random expressions, each with a point at which it is finite.
    private List<(RandomExpression Expression, double[] Point)> Samples(int seed)
    {
        var random = new Random(seed);
        var samples = new List<(RandomExpression, double[])>();
        for (var i = 0; i < 4000; i++)
        {
            var expression = RandomExpression.Create(random, Symbols, depth: 4);
            var point = Array.ConvertAll(Symbols, _ => 3 * random.NextDouble() - 1.2);
            if (double.IsFinite(expression.Value(point)))
            {
                samples.Add((expression, point));
            }
        }

        Assert.That(samples, Has.Count.GreaterThan(1000));
        return samples;
    }
}
