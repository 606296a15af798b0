using FormCompiler.Compiler.Graphs;

namespace Compiler.Tests.BackEnd;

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
            Assert.That(
                At(expression.Node, x),
                Is.EqualTo(expression.Value(x)).Within(1e-9 * (1 + Math.Abs(expression.Value(x))))
            );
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
                var (coarse, fine) = ((Shifted(1e-5) - Shifted(-1e-5)) / 2e-5, (Shifted(1e-6) - Shifted(-1e-6)) / 2e-6);
                if (Math.Abs(coarse - fine) < 1e-6)
                {
                    var forward = Differentiation.Forward([expression.Node], node =>
                        node == symbol ? _graph.One : null
                    )[0];
                    Assert.That(
                        new[] { At(forward, x), At(gradient[i], x) },
                        Is.All.EqualTo(fine).Within(1e-5 * (1 + Math.Abs(fine)))
                    );
                    compared += fine == 0 ? 0 : 1;
                }
            }
        }

        Assert.That(compared, Is.GreaterThan(1000));
    }

    [Test]
    public void RootsHaveTheirTrueSlopesWhereTheyMeetZero()
    {
        var (a, b, exponent) = (Symbols[0], Symbols[1], Symbols[2]);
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
        var (a, b, c) = (Symbols[0], Symbols[1], Symbols[2]);
        var sine = _graph.Apply(Op.Sin, (a + b) * c);
        var unified = Fingerprints.Unify([
            (a + b) * (a - b),
            a * a - b * b,
            a / b + c / a,
            (a * a + b * c) / (a * b),
            sine - _graph.Apply(Op.Sin, a * c + b * c),
            a * a + b * b,
        ]);
        Assert.That(
            unified,
            Is.EqualTo(new[] { unified[0], unified[0], unified[2], unified[2], _graph.Zero, a * a + b * b })
        );
    }

    [Test]
    public void FingerprintsInventNoIdentity()
    {
        var samples = Samples(seed: 3);
        var unified = Fingerprints.Unify([.. samples.Select(sample => sample.Expression.Node)]);
        foreach (
            var ((expression, x), node) in samples
                .Zip(unified)
                .Where(pair => double.IsFinite(At(pair.Second, pair.First.Point)))
        )
        {
            Assert.That(
                At(node, x),
                Is.EqualTo(expression.Value(x)).Within(1e-9 * (1 + Math.Abs(expression.Value(x))))
            );
        }

        // Powers of two repeat in the modulus.
        var scaled = Enumerable.Range(-130, 260).Select(exponent => Math.ScaleB(1, exponent) * Symbols[0]).ToList();
        Assert.That(Fingerprints.Unify(scaled), Is.EqualTo(scaled));
    }

    [Test]
    public void TheErrorFunctionMatchesMathNet([Values(-7, -2.5, -1e-8, 0, 0.3, 1, 5.9)] double x) =>
        Assert.That(Interpreter.Apply(Op.Erf, [x]), Is.EqualTo(MathNet.Numerics.SpecialFunctions.Erf(x)).Within(1e-14));

    private static double At(Node node, double[] x) => Interpreter.Evaluate([node], symbol => x[symbol.Index])[0];

    private List<(RandomExpression Expression, double[] Point)> Samples(int seed)
    {
        var random = new Random(seed);
        return
        [
            .. Enumerable
                .Range(0, 4000)
                .Select(_ =>
                    (
                        Expression: RandomExpression.Create(random, Symbols, depth: 4),
                        Point: Array.ConvertAll(Symbols, _ => 3 * random.NextDouble() - 1.2)
                    )
                )
                .Where(sample => double.IsFinite(sample.Expression.Value(sample.Point))),
        ];
    }
}
