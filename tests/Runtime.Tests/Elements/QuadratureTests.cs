using FormCompiler.Elements;
using MathNet.Numerics;

namespace Runtime.Tests.Elements;

internal sealed class QuadratureTests
{
    [Test]
    public void IntegratesEveryMonomialUpToItsDegree([Range(0, 3)] int dimension)
    {
        for (var degree = 0; degree <= (dimension == 3 ? 16 : 24); degree++)
        {
            AssertExact(Quadrature.Simplex(dimension, degree), Lattice.Indices(dimension, degree), 1e-14);
        }
    }

    [TestCase(2, new[] { 1, 3, 6, 6, 7, 12, 15, 16, 19, 25, 28, 33 })]
    [TestCase(3, new[] { 1, 4, 8, 14, 14, 24, 35, 46, 59, 81 })]
    public void UsesFewPoints(int dimension, int[] counts) =>
        Assert.That(
            Enumerable.Range(1, counts.Length).Select(degree => Quadrature.Simplex(dimension, degree).Count),
            Is.EqualTo(counts)
        );

    [Test]
    public void StaysExactAtDegreeSixty([Range(1, 3)] int dimension)
    {
        var powers = Lattice
            .Indices(dimension, 4)
            .Select(index => new MultiIndex(15 * index.X, 15 * index.Y, 15 * index.Z));
        AssertExact(Quadrature.Simplex(dimension, 60), powers, 1e-12);
    }

    [Test]
    public void SubdivisionStaysExact([Range(0, 3)] int dimension, [Values(2, 3, 5)] int divisions)
    {
        var rule = Quadrature.Subdivided(dimension, 4, divisions);
        Assert.That(rule.Count, Is.EqualTo(Quadrature.Simplex(dimension, 4).Count * Math.Pow(divisions, dimension)));
        AssertExact(rule, Lattice.Indices(dimension, 4), 1e-13);
    }

    [Test]
    public void SubdivisionResolvesAJumpOnItsGrid([Range(1, 3)] int dimension)
    {
        var rule = Quadrature.Subdivided(dimension, 2, 4);
        var corner = Enumerable
            .Range(0, rule.Count)
            .Where(point => rule.Points[point * dimension] > 0.25)
            .Sum(point => rule.Weights[point]);
        Assert.That(corner, Is.EqualTo(Math.Pow(0.75, dimension) * ReferenceCell.Volume(dimension)).Within(1e-14));
    }

    [Test]
    public void FacetRulesSatisfyTheDivergenceTheorem([Range(1, 3)] int dimension)
    {
        foreach (var power in Lattice.Indices(dimension, 4).Where(power => power.X > 0))
        {
            var flux = Enumerable
                .Range(0, dimension + 1)
                .Sum(facet =>
                    ReferenceCell.Normal(dimension, facet, 0)
                    * Integrate(Quadrature.OnFacet(dimension, facet, Quadrature.Simplex(dimension - 1, 4)), power)
                );
            Assert.That(flux, Is.EqualTo(power.X * Exact(dimension, power.Raised(0, -1))).Within(1e-15));
        }
    }

    [Test]
    public void EqualArgumentsGiveOneInstanceOnEveryThread()
    {
        var rules = Enumerable
            .Range(0, 16)
            .AsParallel()
            .Select(_ => Quadrature.OnFacet(3, 1, Quadrature.Subdivided(2, 31, 2)))
            .ToList();
        Assert.That(rules, Has.All.SameAs(rules[0]));
        Assert.That(Quadrature.Subdivided(2, 3, 1), Is.SameAs(Quadrature.Simplex(2, 3)));
    }

    [Test]
    public void ARuleThatIsNotSharedKeepsItsFacetRulesToo()
    {
        var rule = new QuadratureRule(1, [0.25], [1]);
        var onFacet = Quadrature.OnFacet(2, 1, rule);
        Assert.That(onFacet.Points, Is.EqualTo(new[] { 0, 0.25 }));
        Assert.That(Quadrature.OnFacet(2, 1, rule), Is.SameAs(onFacet));
        Assert.Throws<ArgumentException>(() => Quadrature.OnFacet(3, 1, rule));
    }

    [TestCase(4, 1, 1)]
    [TestCase(2, -1, 1)]
    [TestCase(2, 1, 0)]
    public void RefusesImpossibleRules(int dimension, int degree, int divisions) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => Quadrature.Subdivided(dimension, degree, divisions));

    private static void AssertExact(QuadratureRule rule, IEnumerable<MultiIndex> powers, double tolerance)
    {
        Assert.That(rule.Weights.Min(), Is.Positive);
        Assert.That(
            rule.Points.Chunk(Math.Max(rule.Dimension, 1)).All(point => point.Min() > 0 && point.Sum() < 1),
            "points are interior"
        );
        Assert.That(
            powers.Max(power => Math.Abs(Integrate(rule, power) / Exact(rule.Dimension, power) - 1)),
            Is.LessThan(tolerance),
            $"{rule.Count} points"
        );
    }

    private static double Integrate(QuadratureRule rule, MultiIndex power) =>
        Enumerable
            .Range(0, rule.Count)
            .Sum(point =>
                rule.Weights[point]
                * Samples.Monomial(rule.Points.AsSpan(point * rule.Dimension, rule.Dimension), power)
            );

    private static double Exact(int dimension, MultiIndex power) =>
        SpecialFunctions.Factorial(power.X)
        * SpecialFunctions.Factorial(power.Y)
        * SpecialFunctions.Factorial(power.Z)
        / SpecialFunctions.Factorial(power.Order + dimension);
}
