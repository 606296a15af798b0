using FormCompiler.Elements;

namespace FormCompiler.Spaces;

/// <summary>
/// Subdivided rules with thin layers along the facets, for data that may jump. A jump that runs just beside a facet
/// leaves every point of an ordinary rule on one side. So on the line from each facet's centre to the opposite vertex,
/// each layer adds its volume times f − p, where the polynomial p interpolates f further in. That is zero for a
/// polynomial, and about the missing integral for such a sliver.
/// </summary>
internal static class LayeredQuadrature
{
    private const int LayerCount = 6;

    // Each layer is this many times thinner than the one before.
    private const int Thinning = 4;

    private static readonly Cache<QuadratureRule> Rules = new(Create);

    public static QuadratureRule Get(int dimension, int degree, int divisions) =>
        Rules.Get(dimension, degree, divisions);

    private static QuadratureRule Create(int dimension, int degree, int divisions)
    {
        var subdivided = Quadrature.Subdivided(dimension, degree, divisions);
        var points = new List<double>(subdivided.Points);
        var weights = new List<double>(subdivided.Weights);
        var (depths, depthWeights) = CorrectionAlongLine(degree);
        for (var vertex = 0; vertex <= dimension; vertex++)
        {
            for (var i = 0; i < depths.Count; i++)
            {
                // The depth is the vertex's barycentric coordinate, and the other vertices share the rest equally.
                var depth = depths[i] / divisions;
                for (var other = 1; other <= dimension; other++)
                {
                    points.Add(other == vertex ? depth : (1 - depth) / dimension);
                }

                weights.Add(dimension * ReferenceCell.Volume(dimension) * depthWeights[i] / divisions);
            }
        }

        return new QuadratureRule(dimension, [.. points], [.. weights]);
    }

    /// <summary>
    /// The sum over the layers of thickness × (f − p), as a rule in the depth below the facet, where one piece has
    /// depth 1. The nodes of p come first, and then one point in each layer.
    /// </summary>
    private static (List<double> Depths, List<double> Weights) CorrectionAlongLine(int degree)
    {
        var nodes = Quadrature.Simplex(1, 2 * degree).Points;
        var depths = new List<double>(nodes);
        var weights = new List<double>(new double[nodes.Length]);
        var innerEdge = nodes.Min();
        for (var layer = 0; layer < LayerCount; layer++)
        {
            // A layer is sampled at the geometric mean of its edges.
            var depth = innerEdge / Math.Sqrt(Thinning);
            var outerEdge = innerEdge / Thinning;
            var thickness = innerEdge - outerEdge;
            depths.Add(depth);
            weights.Add(thickness);
            for (var i = 0; i < nodes.Length; i++)
            {
                weights[i] -= thickness * LagrangePolynomial(nodes, i, depth);
            }

            innerEdge = outerEdge;
        }

        return (depths, weights);
    }

    /// <summary>The value at a depth of the polynomial that is 1 at one node and 0 at the others.</summary>
    private static double LagrangePolynomial(double[] nodes, int own, double depth)
    {
        var product = 1.0;
        for (var other = 0; other < nodes.Length; other++)
        {
            if (other != own)
            {
                product = product * (depth - nodes[other]) / (nodes[own] - nodes[other]);
            }
        }

        return product;
    }
}
