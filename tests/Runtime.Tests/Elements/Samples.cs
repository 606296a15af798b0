using FormCompiler.Elements;

namespace Runtime.Tests.Elements;

/// <summary>Elements, points and polynomials to test with.</summary>
internal static class Samples
{
    public static IEnumerable<TestCaseData> Elements() =>
        from family in Enum.GetValues<ElementFamily>()
        from dimension in Enumerable.Range(1, 3)
        from degree in Degrees(family)
        select new TestCaseData(family, dimension, degree);

    public static IEnumerable<TestCaseData> ConformingElements() =>
        Elements().Where(test => test.Arguments[0] is not (ElementFamily.DiscontinuousLagrange or ElementFamily.Real));

    public static double[] Numbers(Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => 2 * random.NextDouble() - 1)];

    public static double[] Barycentric(Random random, int vertexCount)
    {
        var shares = Array.ConvertAll(Numbers(random, vertexCount), Math.Abs);
        return Array.ConvertAll(shares, share => share / shares.Sum());
    }

    public static double[] Point(Random random, int dimension) => Barycentric(random, dimension + 1)[1..];

    /// <summary>A derivative of x^power.</summary>
    public static double Monomial(ReadOnlySpan<double> point, MultiIndex power, MultiIndex derivative = default)
    {
        var value = 1.0;
        for (var axis = 0; axis < point.Length; axis++)
        {
            for (var i = 0; i < Math.Max(power[axis], derivative[axis]); i++)
            {
                value *= i < derivative[axis] ? power[axis] - i : point[axis];
            }
        }

        return value;
    }

    /// <summary>A random polynomial, as a function of a point and a derivative.</summary>
    public static Func<double[], MultiIndex, double> Polynomial(Random random, int dimension, int degree)
    {
        var powers = Lattice.Indices(dimension, degree);
        var factors = Numbers(random, powers.Length);
        return (point, derivative) =>
            powers.Select((power, i) => factors[i] * Monomial(point, power, derivative)).Sum();
    }

    /// <summary>The degrees of freedom of a function that gives its components at a point.</summary>
    public static double[] Interpolate(Element element, Func<double[], double[]> function)
    {
        var values = element.InterpolationPoints.Chunk(element.Dimension).Select(function).ToArray();
        double[] byComponent =
        [
            .. Enumerable
                .Range(0, element.Basis.ValueSize)
                .SelectMany(component => values.Select(value => value[component])),
        ];
        return DenseMatrix.Product(element.InterpolationMatrix, byComponent, element.DofCount, byComponent.Length, 1);
    }

    /// <summary>The components of Σ dofs[i] · function i.</summary>
    public static double[] Evaluate(
        PolynomialBasis basis,
        double[] dofs,
        double[] point,
        MultiIndex derivative = default
    )
    {
        var values = new double[basis.ValueSize * basis.Count];
        basis.Evaluate(point, derivative, values);
        return DenseMatrix.Product(values, dofs, basis.ValueSize, basis.Count, 1);
    }

    private static int[] Degrees(ElementFamily family) =>
        family switch
        {
            ElementFamily.Real => [0],
            ElementFamily.DiscontinuousLagrange => [0, 1, 2, 5, 9],
            ElementFamily.Lagrange => [1, 2, 3, 4, 5, 9],
            _ => [1, 2, 3, 5],
        };
}
