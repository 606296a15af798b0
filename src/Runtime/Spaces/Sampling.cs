using FormCompiler.Elements;

namespace FormCompiler.Spaces;

/// <summary>
/// Quadrature for data that the mesh may not resolve. A fixed number of points is spread evenly over the domain, by subdividing
/// the large cells, so that a narrow peak is seen even on the coarsest mesh.
/// </summary>
/// <param name="dimension">Of the cells or facets integrated over.</param>
/// <param name="degree">Of the rule on each piece.</param>
/// <param name="totalMeasure">Of all of them.</param>
internal sealed class Sampling(int dimension, int degree, double totalMeasure)
{
    private const int MostPointsPerCell = 1 << 13;
    private const int MostDivisions = 512;

    private static readonly int[] PointsInDomain = [1, 1 << 14, 1 << 18, 1 << 19];

    private readonly int _pointsPerPiece = Quadrature.Simplex(dimension, degree).Count;

    /// <summary>A rule with a power of two divisions along each edge: at least two where the data may jump inside a cell.</summary>
    public QuadratureRule RuleFor(double measure, bool isRough, int mostDivisions = int.MaxValue)
    {
        var wanted = Math.Min(MostPointsPerCell, PointsInDomain[dimension] * measure / totalMeasure);
        var divisions = isRough ? 2 : 1;
        for (var points = (long)_pointsPerPiece << (isRough ? dimension : 0); dimension > 0 && divisions < Math.Min(mostDivisions, MostDivisions) && points << dimension <= 1.5 * wanted; points <<= dimension)
        {
            divisions *= 2;
        }

        return Quadrature.Subdivided(dimension, degree, dimension == 0 ? 1 : divisions);
    }
}
