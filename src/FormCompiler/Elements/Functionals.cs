namespace FormCompiler.Elements;

/// <summary>
/// The degrees of freedom on one entity, as weighted sums of point values. They depend on the entity's ascending vertices alone,
/// so that all cells around the entity agree on them.
/// </summary>
internal sealed class Functionals(int count, int pointCount, double[] points, double[] weights)
{
    // Moments are exact for functions this many degrees above the element.
    private const int SpareDegrees = 2;

    public static Functionals None { get; } = new(0, 0, [], []);

    public int Count { get; } = count;

    public int PointCount { get; } = pointCount;

    /// <summary>[point, axis], in the coordinates of the cell.</summary>
    public double[] Points { get; } = points;

    /// <summary>[functional, component, point].</summary>
    public double[] Weights { get; } = weights;

    /// <summary>The values at the points (index + shift) / divisor of the entity, for every multi-index up to the order.</summary>
    public static Functionals PointValues(int dimension, int[] vertices, int order, double shift, int divisor)
    {
        var count = Lattice.Count(vertices.Length - 1, order);
        var points = Lattice.Points(vertices.Length - 1, order, shift, divisor);
        return new Functionals(
            count,
            count,
            ReferenceCell.Embed(dimension, vertices, points, count),
            DenseMatrix.Identity(count)
        );
    }

    /// <summary>The moments of the component along each edge that leaves the entity's first vertex.</summary>
    public static Functionals TangentialMoments(int dimension, int[] vertices, int degree, int testDegree)
    {
        var tangents = new double[vertices.Length - 1][];
        for (var i = 0; i < tangents.Length; i++)
        {
            tangents[i] = ReferenceCell.Tangent(dimension, vertices[0], vertices[i + 1]);
        }

        return testDegree < 0 || tangents.Length == 0
            ? None
            : Moments(dimension, vertices, degree, testDegree, tangents);
    }

    /// <summary>The moments of the flux through a facet, whose normal is the cross product of the edges that leave its first vertex.</summary>
    public static Functionals NormalMoments(int dimension, int[] vertices, int degree, int testDegree)
    {
        double[] normal = [1];
        if (dimension > 1)
        {
            var a = ReferenceCell.Tangent(3, vertices[0], vertices[1]);
            var b = dimension == 3 ? ReferenceCell.Tangent(3, vertices[0], vertices[2]) : [0, 0, 1];
            normal = [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
        }

        return Moments(dimension, vertices, degree, testDegree, [normal]);
    }

    /// <summary>The integrals over the cell against each of the test functions.</summary>
    public static Functionals CellMoments(int degree, PolynomialBasis tests)
    {
        var rule = Quadrature.Simplex(tests.Dimension, degree + SpareDegrees + tests.Degree);
        var weights = new double[tests.Count * tests.ValueSize * rule.Count];
        for (var component = 0; component < tests.ValueSize; component++)
        {
            var table = tests.Tabulate(rule.Points, component, default);
            for (var i = 0; i < table.Length; i++)
            {
                int point = i / tests.Count,
                    test = i % tests.Count;
                weights[(test * tests.ValueSize + component) * rule.Count + point] = rule.Weights[point] * table[i];
            }
        }

        return new Functionals(tests.Count, rule.Count, rule.Points, weights);
    }

    /// <summary>The functionals of several entities, one after another.</summary>
    public static Functionals Join(List<Functionals> parts, int dimension, int valueSize)
    {
        int count = 0,
            pointCount = 0;
        foreach (var part in parts)
        {
            count += part.Count;
            pointCount += part.PointCount;
        }

        var joined = new Functionals(
            count,
            pointCount,
            new double[pointCount * dimension],
            new double[count * valueSize * pointCount]
        );
        int nextRow = 0,
            firstPoint = 0;
        foreach (var part in parts)
        {
            Array.Copy(part.Points, 0, joined.Points, firstPoint * dimension, part.Points.Length);
            for (var row = 0; row < part.Count * valueSize; row++, nextRow++)
            {
                Array.Copy(
                    part.Weights,
                    row * part.PointCount,
                    joined.Weights,
                    nextRow * pointCount + firstPoint,
                    part.PointCount
                );
            }

            firstPoint += part.PointCount;
        }

        return joined;
    }

    // The test polynomials are orthogonal and scaled so that the first is 1: the lowest moment is the flux or the circulation.
    private static Functionals Moments(int dimension, int[] vertices, int degree, int testDegree, double[][] directions)
    {
        var rule = Quadrature.Simplex(vertices.Length - 1, degree + SpareDegrees + testDegree);
        var tests = OrthonormalPolynomials.Get(rule.Dimension, testDegree);
        var table = tests.Tabulate(rule);
        var count = tests.Count * directions.Length;
        var weights = new double[count * dimension * rule.Count];
        for (var row = 0; row < count * dimension; row++)
        {
            var functional = row / dimension;
            var scale = directions[functional % directions.Length][row % dimension] / table[0];
            for (var point = 0; point < rule.Count; point++)
            {
                weights[row * rule.Count + point] =
                    scale * rule.Weights[point] * table[point * tests.Count + functional / directions.Length];
            }
        }

        return new Functionals(
            count,
            rule.Count,
            ReferenceCell.Embed(dimension, vertices, rule.Points, rule.Count),
            weights
        );
    }
}
