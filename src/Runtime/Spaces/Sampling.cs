using FormCompiler.Elements;

namespace FormCompiler.Spaces;

/// <summary>
/// Quadrature for data that the mesh may not resolve. A fixed number of points is spread evenly over the domain, by subdividing
/// the large cells, so that a narrow peak is seen even on the coarsest mesh.
/// </summary>
internal sealed class Sampling
{
    private const int MostPointsPerCell = 1 << 13,
        ExtraDegree = 4;

    // A line may have a single jump, so that nothing evens out the luck of where it falls between two points.
    private const int LeastPiecesOnLine = 16;

    // Each layer along a facet is this many times thinner than the one before.
    private const int Layers = 6,
        Thinning = 4;

    private static readonly int[] PointsInDomain = [1, 1 << 14, 1 << 17, 1 << 18];

    // Of each edge. They are few, because each rule needs tables of its own.
    private static readonly int[] Divisions = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 64, 128, 256, 512];
    private static readonly Cache<QuadratureRule> RoughRules = new(WithLayers);

    private readonly int _dimension,
        _degree,
        _count;
    private readonly double _totalMeasure,
        _piecesInDomain,
        _mostPieces;

    /// <param name="dimension">Of the cells or facets integrated over.</param>
    /// <param name="degree">Of the plain rule that this one is to outdo.</param>
    /// <param name="measures">Of each of them; none where the integrand has no data in which a peak could hide.</param>
    public Sampling(int dimension, int degree, IEnumerable<double> measures)
    {
        var pointsPerPiece = (double)Quadrature.Simplex(dimension, degree).Count;
        (_dimension, _degree, _piecesInDomain, _mostPieces) = (
            dimension,
            degree,
            PointsInDomain[dimension] / pointsPerPiece,
            MostPointsPerCell / pointsPerPiece
        );
        foreach (var measure in measures)
        {
            (_count, _totalMeasure) = (_count + 1, _totalMeasure + measure);
        }
    }

    /// <summary>A subdivided rule, or else one of higher degree. Where the data may jump inside a cell, it is always subdivided.</summary>
    public QuadratureRule RuleFor(double measure, bool isRough)
    {
        // Small cells get more than their share, since they are where the data has given trouble.
        var wanted =
            _count == 0 ? 0 : Math.Min(_mostPieces, _piecesInDomain * Math.Max(measure / _totalMeasure, 0.25 / _count));
        wanted = isRough && _dimension == 1 ? Math.Max(wanted, LeastPiecesOnLine) : wanted;
        var step = isRough ? 1 : 0;
        while (step + 1 < Divisions.Length && Pieces(Divisions[step + 1]) <= 1.5 * wanted)
        {
            step++;
        }

        var divisions = Divisions[step];
        return _dimension == 0 || divisions == 1 ? Quadrature.Simplex(_dimension, _degree + ExtraDegree)
            : isRough ? RoughRules.Get(_dimension, _degree, divisions)
            : Quadrature.Subdivided(_dimension, _degree, divisions);
    }

    private int Pieces(int divisions) =>
        divisions * (_dimension > 1 ? divisions : 1) * (_dimension > 2 ? divisions : 1);

    // A jump that runs just beside a facet leaves every point of an ordinary rule on one side. So on the line from each facet's centre
    // to the opposite vertex, thin layers add their volume times f − p, where the polynomial p interpolates f further in.
    // That is zero for a polynomial, and about the missing integral for such a sliver.
    private static QuadratureRule WithLayers(int dimension, int degree, int divisions)
    {
        var (rule, nodes) = (
            Quadrature.Subdivided(dimension, degree, divisions),
            Quadrature.Simplex(1, 2 * degree).Points
        );
        var (depths, shares) = (new List<double>(nodes), new List<double>(new double[nodes.Length]));
        for (var (layer, top) = (0, nodes.Min()); layer < Layers; layer++, top /= Thinning)
        {
            var (depth, thickness) = (top / Math.Sqrt(Thinning), top - top / Thinning);
            depths.Add(depth);
            shares.Add(thickness);
            for (var i = 0; i < nodes.Length; i++)
            {
                shares[i] -=
                    thickness
                    * nodes.Aggregate(1.0, (product, node) =>
                        node == nodes[i] ? product : product * (depth - node) / (nodes[i] - node)
                    );
            }
        }

        var (points, weights) = (new List<double>(rule.Points), new List<double>(rule.Weights));
        for (var vertex = 0; vertex <= dimension; vertex++)
        {
            for (var i = 0; i < depths.Count; i++)
            {
                var depth = depths[i] / divisions;
                points.AddRange(
                    Enumerable.Range(1, dimension).Select(other => other == vertex ? depth : (1 - depth) / dimension)
                );
                weights.Add(dimension * ReferenceCell.Volume(dimension) * shares[i] / divisions);
            }
        }

        return new QuadratureRule(dimension, [.. points], [.. weights]);
    }
}
