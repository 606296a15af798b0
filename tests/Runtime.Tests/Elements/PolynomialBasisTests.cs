using FormCompiler.Elements;

namespace Runtime.Tests.Elements;

internal sealed class PolynomialBasisTests
{
    [Test]
    public void TheUnderlyingPolynomialsAreOrthonormal([Range(0, 3)] int dimension)
    {
        var rule = Quadrature.Simplex(dimension, 12);
        var table = OrthonormalPolynomials.Get(dimension, 6).Tabulate(rule);
        Assert.That(
            rule.InnerProducts(table, table),
            Is.EqualTo(DenseMatrix.Identity(Lattice.Count(dimension, 6))).Within(1e-13)
        );
    }

    [Test]
    public void DerivativesMatchFiniteDifferences(
        [Values(ElementFamily.Lagrange, ElementFamily.Nedelec)] ElementFamily family,
        [Range(1, 3)] int dimension
    )
    {
        const double step = 1e-5;
        var basis = Element.Get(family, dimension, 4).Basis;
        var point = Samples.Point(new Random(1), dimension);
        foreach (var derivative in Lattice.Indices(dimension, 4))
        {
            for (var axis = 0; axis < dimension; axis++)
            {
                double[] Shifted(double by) =>
                    basis.Tabulate(
                        [.. point.Select((x, i) => i == axis ? x + by : x)],
                        basis.ValueSize - 1,
                        derivative
                    );
                var differences = Shifted(step)
                    .Zip(Shifted(-step), (ahead, behind) => (ahead - behind) / (2 * step))
                    .ToArray();
                var exact = basis.Tabulate(point, basis.ValueSize - 1, derivative.Raised(axis));
                Assert.That(exact, Is.EqualTo(differences).Within(1e-7 * (1 + exact.Max(Math.Abs))));
            }
        }
    }

    [TestCaseSource(typeof(Samples), nameof(Samples.Elements))]
    public void TablesAgreeWithPointEvaluation(ElementFamily family, int dimension, int degree)
    {
        var basis = Element.Get(family, dimension, degree).Basis;
        var point = Samples.Point(new Random(2), dimension);
        var values = new double[basis.ValueSize * basis.Count];
        foreach (var derivative in Lattice.Indices(dimension, 2))
        {
            basis.Evaluate(point, derivative, values);
            var tables = Enumerable
                .Range(0, basis.ValueSize)
                .SelectMany(component => basis.Tabulate(point, component, derivative));
            Assert.That(
                tables.Zip(values, (a, b) => Math.Abs(a - b)).Max(),
                Is.LessThanOrEqualTo(1e-12 * values.Max(Math.Abs))
            );
        }
    }

    [Test]
    public void SimpleNumbersComeOutExactly()
    {
        double[] point = [0.123, 0.456];
        var quadratic = Element.Get(ElementFamily.Lagrange, 2, 2).Basis;
        Assert.That(
            Element.Get(ElementFamily.Lagrange, 2, 1).Basis.Tabulate(point, 0, new(1, 0, 0)),
            Is.EqualTo(new double[] { -1, 1, 0 })
        );
        Assert.That(quadratic.Tabulate(point, 0, new(1, 1, 0)), Is.EqualTo(new double[] { 4, 0, 0, -4, -4, 4 }));
        Assert.That(quadratic.Tabulate(point, 0, new(2, 1, 0)), Has.All.Zero);
        Assert.That(
            Element.Get(ElementFamily.Nedelec, 2, 1).Basis.Tabulate(point, 1, new(1, 0, 0)),
            Is.EqualTo(new double[] { 1, -1, 1 })
        );
    }

    [Test]
    public void PointEvaluationDoesNotAllocate()
    {
        var basis = Element.Get(ElementFamily.Lagrange, 3, 2).Basis;
        double[] point = [0.1, 0.2, 0.3];
        var values = new double[basis.Count];
        basis.Evaluate(point, new(0, 1, 0), values);
        var before = GC.GetAllocatedBytesForCurrentThread();
        basis.Evaluate(point, new(0, 1, 0), values);
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.Zero);
    }
}
