using FormCompiler.Elements;

namespace Runtime.Tests.Elements;

internal sealed class LocalProblemsTests
{
    [Test]
    public void RecoversPolynomialResidualsFromTheirMoments(
        [Range(1, 3)] int dimension,
        [Values(0, 1, 2, 4, 8)] int degree
    )
    {
        var random = new Random(1);
        var residuals = Enumerable
            .Range(0, dimension + 2)
            .Select(_ => Samples.Polynomial(random, dimension, degree))
            .ToArray();
        var coefficients = Solve(dimension, degree, (part, point) => residuals[part](point, default));

        var cellBasis = Element.Get(ElementFamily.DiscontinuousLagrange, dimension, degree).Basis;
        var inside = Samples.Point(random, dimension);
        Assert.That(
            Samples.Evaluate(cellBasis, coefficients, inside)[0],
            Is.EqualTo(residuals[0](inside, default)).Within(1e-9)
        );
        var facetCount = LocalProblems.FacetFunctionCount(dimension, degree);
        for (var facet = 0; facet <= dimension; facet++)
        {
            var rule = new QuadratureRule(dimension - 1, Samples.Point(random, dimension - 1), [1]);
            var value = DenseMatrix.Dot(
                LocalProblems.TabulateFacetFunctions(dimension, degree, rule.Points),
                coefficients[(cellBasis.Count + facet * facetCount)..],
                facetCount
            );
            Assert.That(
                value,
                Is.EqualTo(residuals[1 + facet](Quadrature.OnFacet(dimension, facet, rule).Points, default))
                    .Within(1e-9)
            );
        }
    }

    [Test]
    public void ProjectedResidualsDoNotDependOnTheVertexOrder()
    {
        // Exchanging vertices 0 and 1 reverses facet 0, which changes the sign of its linear ψ.
        static double Residual(double x, double y) => x * x * y + x * x;
        var original = Solve(2, 1, (part, point) => part == 0 ? Residual(point[0], point[1]) : 0);
        var exchanged = Solve(2, 1, (part, point) => part == 0 ? Residual(1 - point[0] - point[1], point[1]) : 0);
        Assert.That(Math.Abs(original[4]), Is.GreaterThan(1e-5));
        Assert.That(exchanged[3..5], Is.EqualTo(new[] { original[3], -original[4] }).Within(1e-13));
    }

    [Test]
    public void VectorTestFunctionsAreScalarOnesTimesUnitVectors([Values(2, 3, 4)] int valueSize)
    {
        double[] point = [0.2, 0.3];
        var scalars = LocalProblems.TestFunctions(2, 1, 1).Tabulate(point, 0, default);
        for (var component = 0; component < valueSize; component++)
        {
            var expected = new double[valueSize * scalars.Length];
            scalars.CopyTo(expected, component * scalars.Length);
            Assert.That(
                LocalProblems.TestFunctions(2, 1, valueSize).Tabulate(point, component, default),
                Is.EqualTo(expected)
            );
        }
    }

    // Part 0 of the residual lives on the cell, and part 1 + S on facet S.
    private static double[] Solve(int dimension, int degree, Func<int, double[], double> residual)
    {
        var tests = LocalProblems.TestFunctions(dimension, degree, 1);
        var exactness = tests.Degree + Math.Max(degree, 3);
        var moments = new double[tests.Count];
        for (var part = 0; part < dimension + 2; part++)
        {
            var rule =
                part == 0
                    ? Quadrature.Simplex(dimension, exactness)
                    : Quadrature.OnFacet(dimension, part - 1, Quadrature.Simplex(dimension - 1, exactness));
            double[] values = [.. rule.Points.Chunk(dimension).Select(point => residual(part, point))];
            var ofPart = rule.InnerProducts(values, tests.Tabulate(rule.Points, 0, default));
            DenseMatrix.AddScaled(moments, 0, 1, ofPart, 0, tests.Count);
        }

        return DenseMatrix.Product(LocalProblems.Solver(dimension, degree), moments, tests.Count, tests.Count, 1);
    }
}
