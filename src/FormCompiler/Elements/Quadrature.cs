using System.Runtime.CompilerServices;

namespace FormCompiler.Elements;

/// <summary>Quadrature on the reference cells, with positive weights and interior points. Equal arguments give the same instance.</summary>
internal static class Quadrature
{
    private static readonly Cache<QuadratureRule> Rules = new(Create);
    private static readonly ConditionalWeakTable<QuadratureRule, QuadratureRule[]> FacetRules = new();

    /// <summary>A rule that is exact for polynomials of the given degree.</summary>
    public static QuadratureRule Simplex(int dimension, int degree) => Subdivided(dimension, degree, 1);

    /// <summary>That rule on each of divisions^dimension simplices of equal volume.</summary>
    public static QuadratureRule Subdivided(int dimension, int degree, int divisions) =>
        Rules.Get(dimension, degree, divisions);

    /// <summary>A facet's rule in the coordinates of the cell. The weights are unchanged.</summary>
    public static QuadratureRule OnFacet(int dimension, int facet, QuadratureRule facetRule) =>
        facetRule.Dimension == dimension - 1
            ? FacetRules.GetValue(facetRule, OnEveryFacet)[facet]
            : throw new ArgumentException(
                "A facet's rule must have one dimension less than the cell.",
                nameof(facetRule)
            );

    private static QuadratureRule[] OnEveryFacet(QuadratureRule rule)
    {
        var dimension = rule.Dimension + 1;
        return Array.ConvertAll(ReferenceCell.Facets(dimension), vertices => new QuadratureRule(
            dimension,
            ReferenceCell.Embed(dimension, vertices, rule.Points, rule.Count),
            rule.Weights
        ));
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

        return dimension == 0
            ? new QuadratureRule(0, [], [1])
            : SymmetricQuadrature.Find(dimension, degree) ?? Collapsed(dimension, degree);
    }

    // The simplex is a cone over the one below it: at height h the section is that simplex scaled by 1 − h.
    private static QuadratureRule Collapsed(int dimension, int degree)
    {
        var section = Simplex(dimension - 1, degree);
        var heights = Jacobi.GaussRule(dimension - 1, degree / 2 + 1);
        var weights = DenseMatrix.Product(heights.Weights, section.Weights, heights.Count, 1, section.Count);
        var points = new double[weights.Length * dimension];
        for (var point = 0; point < weights.Length; point++)
        {
            var height = heights.Points[point / section.Count];
            DenseMatrix.AddScaled(
                points,
                point * dimension,
                1 - height,
                section.Points,
                point % section.Count * section.Dimension,
                section.Dimension
            );
            points[point * dimension + section.Dimension] = height;
        }

        return new QuadratureRule(dimension, points, weights);
    }
}
