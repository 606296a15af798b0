namespace FormCompiler.Elements;

/// <summary>Points and weights on a reference simplex. Rules are shared, so their arrays must not be changed.</summary>
internal sealed class QuadratureRule(int dimension, double[] points, double[] weights)
{
    private QuadratureRule[]? _onFacets;

    public int Dimension { get; } = dimension;

    /// <summary>[point, axis].</summary>
    public double[] Points { get; } = points;

    public double[] Weights { get; } = weights;

    public int Count => Weights.Length;

    /// <summary>The integrals of aᵢ bⱼ as [i, j], from two tables [point, function].</summary>
    public double[] InnerProducts(double[] a, double[] b) => DenseMatrix.InnerProducts(a, b, Weights);

    /// <summary>
    /// This rule on a facet of the simplex of one dimension more, with the same weights. Every call on every thread
    /// gives the same instance, because kernel plans are looked up by their rule.
    /// </summary>
    public QuadratureRule OnFacet(int facet)
    {
        if (_onFacets is null)
        {
            Interlocked.CompareExchange(ref _onFacets, Array.ConvertAll(ReferenceCell.Facets(Dimension + 1), On), null);
        }

        return _onFacets[facet];
    }

    private QuadratureRule On(int[] facetVertices) =>
        new(Dimension + 1, ReferenceCell.Embed(Dimension + 1, facetVertices, Points, Count), Weights);
}
