using FormCompiler.Elements;
using static FormCompiler.Elements.ElementFamily;

namespace Runtime.Tests.Elements;

internal sealed class ElementTests
{
    [TestCaseSource(typeof(Samples), nameof(Samples.Elements))]
    public void HasTheTextbookDimension(ElementFamily family, int dimension, int k)
    {
        var scalars = dimension switch
        {
            1 => k + 1,
            2 => (k + 1) * (k + 2) / 2,
            _ => (k + 1) * (k + 2) * (k + 3) / 6,
        };
        var expected = (family, dimension) switch
        {
            (RaviartThomas or Nedelec, 2) => k * (k + 2),
            (RaviartThomas, 3) => k * (k + 1) * (k + 3) / 2,
            (Nedelec, 1) => k,
            (Nedelec, 3) => k * (k + 2) * (k + 3) / 2,
            (BrezziDouglasMarini, _) => dimension * scalars,
            _ => scalars,
        };
        var element = Element.Get(family, dimension, k);
        Assert.That(element.DofCount, Is.EqualTo(expected));
        int DofsOnAll(int count, int entityDimension) =>
            count * ReferenceCell.Entities(dimension, entityDimension).Length;
        Assert.That(element.DofsPerEntity.Select(DofsOnAll).Sum(), Is.EqualTo(expected));
    }

    [TestCaseSource(typeof(Samples), nameof(Samples.Elements))]
    public void BasisIsExactlyDualToTheDofs(ElementFamily family, int dimension, int degree)
    {
        var element = Element.Get(family, dimension, degree);
        var identity = DenseMatrix.Identity(element.DofCount);
        Assert.That(element.InterpolationFrom(element).SequenceEqual(identity));
        if (element.IsNodal)
        {
            Assert.That(element.InterpolationMatrix.SequenceEqual(identity));
        }
    }

    [TestCaseSource(typeof(Samples), nameof(Samples.Elements))]
    public void ReproducesItsPolynomialsAndAllTheirDerivatives(ElementFamily family, int dimension, int degree)
    {
        var random = new Random(1);
        var element = Element.Get(family, dimension, degree);
        var member = Member(element, random);
        var dofs = Samples.Interpolate(element, member);
        var inside = Samples.Point(random, dimension);
        Assert.That(Samples.Evaluate(element.Basis, dofs, inside), Is.EqualTo(member(inside)).Within(1e-11));

        var polynomial = Samples.Polynomial(
            random,
            dimension,
            family is RaviartThomas or Nedelec ? degree - 1 : degree
        );
        dofs = Samples.Interpolate(element, point =>
            [.. Enumerable.Repeat(polynomial(point, default), element.Basis.ValueSize)]
        );
        var outside = Array.ConvertAll(inside, x => -0.2 * x);
        foreach (var derivative in Lattice.Indices(dimension, degree + 1))
        {
            // Each derivative magnifies round-off, but those beyond the degree are exactly zero.
            var tolerance = derivative.Order > degree ? 0 : 1e-11 * Math.Pow(2 * degree + 1, derivative.Order);
            Assert.That(
                Samples.Evaluate(element.Basis, dofs, outside, derivative),
                Has.All.EqualTo(polynomial(outside, derivative)).Within(tolerance)
            );
        }
    }

    [Test]
    public void EnrichmentContainsTheElement([Values] ElementFamily family, [Range(1, 3)] int dimension)
    {
        var random = new Random(2);
        var element = Element.Get(family, dimension, family == Real ? 0 : 2);
        var dofs = Samples.Numbers(random, element.DofCount);
        var enriched = DenseMatrix.Product(
            element.Enriched.InterpolationFrom(element),
            dofs,
            element.Enriched.DofCount,
            dofs.Length,
            1
        );
        var point = Samples.Point(random, dimension);
        Assert.That(element.Enriched.Degree, Is.EqualTo(family == Real ? 0 : 3));
        Assert.That(
            Samples.Evaluate(element.Enriched.Basis, enriched, point),
            Is.EqualTo(Samples.Evaluate(element.Basis, dofs, point)).Within(1e-12)
        );
    }

    [Test]
    public void MomentsAreExactTwoDegreesHigher(
        [Values(RaviartThomas, BrezziDouglasMarini, Nedelec)] ElementFamily family,
        [Values(2, 3)] int dimension
    )
    {
        var random = new Random(3);
        var element = Element.Get(family, dimension, 2);
        var higher = Element.Get(family, dimension, 5);
        var components = Enumerable.Range(0, dimension).Select(_ => Samples.Polynomial(random, dimension, 4)).ToArray();
        double[] Field(double[] point) => [.. components.Select(component => component(point, default))];

        // Moments are nested, so the higher element's more exact ones must agree on the first entity that has any.
        var count = element.DofsPerEntity.First(onEntity => onEntity > 0);
        var expected = Samples.Interpolate(higher, Field)[..count];
        Assert.That(Samples.Interpolate(element, Field)[..count], Is.EqualTo(expected).Within(1e-13));
    }

    [Test]
    public void DiscontinuousNodesLieInsideTheCell([Range(1, 3)] int dimension, [Values(0, 1, 4)] int degree)
    {
        var element = Element.Get(DiscontinuousLagrange, dimension, degree);
        var nodes = element.InterpolationPoints.Chunk(dimension).ToArray();
        Assert.That(nodes.All(node => node.Min() > 0.01 && node.Sum() < 0.99));
        Assert.That(nodes.Average(node => node[0]), Is.EqualTo(1.0 / (dimension + 1)).Within(1e-15));
        Assert.That(element.FacetDofs(0), Is.Empty);
    }

    [TestCase(Lagrange, 2, 0)]
    [TestCase(Nedelec, 3, 0)]
    [TestCase(DiscontinuousLagrange, 2, -1)]
    [TestCase(Real, 2, 1)]
    [TestCase(Lagrange, 4, 1)]
    public void RefusesElementsThatDoNotExist(ElementFamily family, int dimension, int degree) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => Element.Get(family, dimension, degree));

    [Test]
    public void RefusesToInterpolateAcrossMappings() =>
        Assert.Throws<ArgumentException>(() =>
            Element.Get(Nedelec, 2, 1).InterpolationFrom(Element.Get(RaviartThomas, 2, 1))
        );

    // A random function of the element's space, from the family's definition.
    private static Func<double[], double[]> Member(Element element, Random random)
    {
        var isTrimmed = element.Family is RaviartThomas or Nedelec;
        var polynomials = Enumerable
            .Range(0, 6)
            .Select(_ => Samples.Polynomial(random, element.Dimension, element.Degree - (isTrimmed ? 1 : 0)))
            .ToArray();
        return point =>
        {
            double[] x = [.. point, 0, 0];
            double[] p = [.. polynomials.Select(polynomial => polynomial(point, default))];
            double Extra(int i) =>
                element.Family switch
                {
                    RaviartThomas => x[i] * p[3],
                    Nedelec => x[(i + 1) % 3] * p[3 + (i + 2) % 3] - x[(i + 2) % 3] * p[3 + (i + 1) % 3],
                    _ => 0,
                };
            return [.. Enumerable.Range(0, element.Basis.ValueSize).Select(i => p[i] + Extra(i))];
        };
    }
}
