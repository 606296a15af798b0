namespace FormCompiler.Elements;

/// <summary>
/// Chooses quadrature rules on the reference cells, with positive weights and interior points.
/// Equal arguments give the same instance.
/// </summary>
internal static class Quadrature
{
    private static readonly Cache<QuadratureRule> Rules = new(Create);

    /// <summary>A rule that is exact for polynomials of the given degree.</summary>
    public static QuadratureRule Simplex(int dimension, int degree) => Subdivided(dimension, degree, divisions: 1);

    /// <summary>The rule of that degree on each of divisions^dimension simplices of equal volume.</summary>
    public static QuadratureRule Subdivided(int dimension, int degree, int divisions) =>
        Rules.Get(dimension, degree, divisions);

    /// <summary>The Gauss rule with this many points, in ascending order.</summary>
    public static QuadratureRule OnLine(int count) => Simplex(1, 2 * count - 1);

    /// <summary>A facet's rule in the coordinates of the cell. The weights are unchanged.</summary>
    public static QuadratureRule OnFacet(int dimension, int facet, QuadratureRule facetRule)
    {
        if (facetRule.Dimension != dimension - 1)
        {
            throw new ArgumentException(
                "A facet's rule must have one dimension less than the cell.",
                nameof(facetRule)
            );
        }

        return facetRule.OnFacet(facet);
    }

    private static QuadratureRule Create(int dimension, int degree, int divisions)
    {
        if (dimension > 3 || divisions < 1)
        {
            throw new ArgumentOutOfRangeException(
                null,
                "A quadrature rule needs a dimension of at most 3 and at least one division."
            );
        }

        if (divisions > 1)
        {
            return CompositeQuadrature.Repeat(Simplex(dimension, degree), divisions);
        }

        if (dimension == 0)
        {
            return new QuadratureRule(0, points: [], weights: [1]);
        }

        return SymmetricQuadrature.Find(dimension, degree) ?? CollapsedProduct(dimension, degree);
    }

    // At height h along its last axis, the section of a simplex is the simplex of one dimension less, scaled by 1 − h.
    private static QuadratureRule CollapsedProduct(int dimension, int degree)
    {
        var section = Simplex(dimension - 1, degree);
        var heights = GaussJacobiQuadrature.Rule(alpha: dimension - 1, count: degree / 2 + 1);
        var weights = new double[heights.Count * section.Count];
        var points = new double[weights.Length * dimension];
        for (var layer = 0; layer < heights.Count; layer++)
        {
            var height = heights.Points[layer];
            for (var i = 0; i < section.Count; i++)
            {
                var point = layer * section.Count + i;
                weights[point] = heights.Weights[layer] * section.Weights[i];
                for (var axis = 0; axis < section.Dimension; axis++)
                {
                    points[point * dimension + axis] = (1 - height) * section.Points[i * section.Dimension + axis];
                }

                points[point * dimension + section.Dimension] = height;
            }
        }

        return new QuadratureRule(dimension, points, weights);
    }
}
