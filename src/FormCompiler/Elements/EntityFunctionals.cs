namespace FormCompiler.Elements;

/// <summary>
/// The degrees of freedom on one entity (a vertex, edge, face or cell), as weighted sums of point values. They depend
/// on the entity's ascending vertices alone, so that all cells around the entity agree on them.
/// </summary>
internal sealed class EntityFunctionals(int count, int pointCount, double[] points, double[] weights)
{
    // Moments are exact for functions this many degrees above the element.
    private const int SpareDegrees = 2;

    public static EntityFunctionals None { get; } = new(0, 0, [], []);

    public int Count { get; } = count;

    public int PointCount { get; } = pointCount;

    /// <summary>[point, axis], in the coordinates of the cell.</summary>
    public double[] Points { get; } = points;

    /// <summary>[functional, component, point].</summary>
    public double[] Weights { get; } = weights;

    /// <summary>The values at some nodes, each given by its barycentric coordinates in the entity.</summary>
    public static EntityFunctionals PointValues(int dimension, int[] vertices, double[][] nodes)
    {
        var count = nodes.Length;
        var points = ReferenceCell.Embed(dimension, vertices, NodeSets.Points(nodes), count);
        return new EntityFunctionals(count, count, points, DenseMatrix.Identity(count));
    }

    /// <summary>The moments of the component along each edge that leaves the entity's first vertex.</summary>
    public static EntityFunctionals TangentialMoments(int dimension, int[] vertices, int degree, int testDegree)
    {
        if (testDegree < 0 || vertices.Length == 1)
        {
            return None;
        }

        var tangents = new double[vertices.Length - 1][];
        for (var i = 0; i < tangents.Length; i++)
        {
            tangents[i] = ReferenceCell.Tangent(dimension, vertices[0], vertices[i + 1]);
        }

        return Moments(dimension, vertices, degree, testDegree, tangents);
    }

    /// <summary>The moments of the flux through a facet.</summary>
    public static EntityFunctionals NormalMoments(int dimension, int[] vertices, int degree, int testDegree) =>
        Moments(dimension, vertices, degree, testDegree, [FacetNormal(dimension, vertices)]);

    /// <summary>The integrals over the cell against each of the test functions.</summary>
    public static EntityFunctionals CellMoments(int degree, PolynomialBasis tests)
    {
        var rule = Quadrature.Simplex(tests.Dimension, degree + SpareDegrees + tests.Degree);
        var weights = new double[tests.Count * tests.ValueSize * rule.Count];
        for (var component = 0; component < tests.ValueSize; component++)
        {
            var table = tests.Tabulate(rule.Points, component, default);
            for (var test = 0; test < tests.Count; test++)
            {
                var row = test * tests.ValueSize + component;
                for (var point = 0; point < rule.Count; point++)
                {
                    weights[row * rule.Count + point] = rule.Weights[point] * table[point * tests.Count + test];
                }
            }
        }

        return new EntityFunctionals(tests.Count, rule.Count, rule.Points, weights);
    }

    /// <summary>The functionals of several entities, one after another. Their weights are block diagonal.</summary>
    public static EntityFunctionals Join(List<EntityFunctionals> parts, int dimension, int valueSize)
    {
        var count = 0;
        var pointCount = 0;
        foreach (var part in parts)
        {
            count += part.Count;
            pointCount += part.PointCount;
        }

        var points = new double[pointCount * dimension];
        var weights = new double[count * valueSize * pointCount];
        var firstRow = 0;
        var firstPoint = 0;
        foreach (var part in parts)
        {
            Array.Copy(part.Points, 0, points, firstPoint * dimension, part.Points.Length);
            var rows = part.Count * valueSize;
            for (var row = 0; row < rows; row++)
            {
                var target = (firstRow + row) * pointCount + firstPoint;
                Array.Copy(part.Weights, row * part.PointCount, weights, target, part.PointCount);
            }

            firstRow += rows;
            firstPoint += part.PointCount;
        }

        return new EntityFunctionals(count, pointCount, points, weights);
    }

    // The cross product of the edges that leave the facet's first vertex. In the plane, the z axis is the second edge.
    private static double[] FacetNormal(int dimension, int[] vertices)
    {
        if (dimension == 1)
        {
            return [1];
        }

        var a = ReferenceCell.Tangent(3, vertices[0], vertices[1]);
        var b = dimension == 3 ? ReferenceCell.Tangent(3, vertices[0], vertices[2]) : [0, 0, 1];
        return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
    }

    // ∫ q f · d over the entity, for each test polynomial q and then each direction d. The q are orthogonal and scaled
    // so that the first is 1: the lowest moment is the flux or the circulation.
    private static EntityFunctionals Moments(
        int dimension,
        int[] vertices,
        int degree,
        int testDegree,
        double[][] directions
    )
    {
        var rule = Quadrature.Simplex(vertices.Length - 1, degree + SpareDegrees + testDegree);
        var tests = OrthonormalPolynomials.Get(rule.Dimension, testDegree);
        var table = tests.Tabulate(rule);
        var weights = new List<double>();
        for (var test = 0; test < tests.Count; test++)
        {
            foreach (var direction in directions)
            {
                for (var component = 0; component < dimension; component++)
                {
                    var scale = direction[component] / table[0];
                    for (var point = 0; point < rule.Count; point++)
                    {
                        weights.Add(scale * rule.Weights[point] * table[point * tests.Count + test]);
                    }
                }
            }
        }

        var points = ReferenceCell.Embed(dimension, vertices, rule.Points, rule.Count);
        return new EntityFunctionals(tests.Count * directions.Length, rule.Count, points, weights.ToArray());
    }
}
