using System.Runtime.CompilerServices;
using FormCompiler.Elements;

namespace FormCompiler.Algebra;

/// <summary>
/// The Bernstein polynomials of one order on the reference cell, numbered by the <see cref="Lattice"/> of their powers
/// of X, Y and Z. They are positive and sum to one, so a polynomial lies between its least and greatest coefficients.
/// </summary>
internal sealed class Bernstein
{
    private const int MostCorners = 4;

    /// <summary>A barycentric coordinate below this in size is the round-off of a point on the facet.</summary>
    private const double OnFacet = 1e-15;

    private static readonly Cache<Bernstein> Instances = new((dimension, order, _) => new(dimension, order));

    // [polynomial, vertex], with four vertices in any dimension: the place of its factor in a table of powers.
    private readonly int[] _factors;

    // [polynomial, vertex].
    private readonly int[] _raised;

    private Bernstein(int dimension, int order)
    {
        Dimension = dimension;
        Order = order;
        Powers = NodeSets.Barycentric(dimension, order);
        Multinomials = Array.ConvertAll(Powers, Multinomial);
        _factors = new int[Count * MostCorners];
        _raised = new int[Count * (dimension + 1)];
        foreach (var (polynomial, index) in Lattice.Indices(dimension, order).Index())
        {
            for (var vertex = 0; vertex <= dimension; vertex++)
            {
                _factors[polynomial * MostCorners + vertex] = vertex * (order + 1) + Powers[polynomial][vertex];
                _raised[polynomial * (dimension + 1) + vertex] =
                    vertex == 0 ? polynomial : Lattice.Position(dimension, index.Raised(vertex - 1));
            }
        }
    }

    public int Dimension { get; }

    public int Order { get; }

    public int Count => Powers.Length;

    /// <summary>[polynomial][vertex]: its power of each barycentric coordinate.</summary>
    public int[][] Powers { get; }

    /// <summary>The constant factor of each polynomial.</summary>
    public double[] Multinomials { get; }

    /// <summary>The polynomials of one order less.</summary>
    public Bernstein Lower => field ??= Get(Dimension, Order - 1);

    /// <summary>The points, as [point, axis], at which <see cref="FromValues"/> wants a polynomial's values.</summary>
    public double[] Nodes => field ??= NodeSets.Points(NodeSets.Closed(Dimension, Order));

    /// <summary>[polynomial, node]: takes the values at the <see cref="Nodes"/> to coefficients.</summary>
    public double[] FromValues => field ??= DenseMatrix.Inverse(Tabulate(Nodes, default), Count);

    public static Bernstein Get(int dimension, int order) => Instances.Get(dimension, order);

    /// <summary>The number, one order higher, of a polynomial times a vertex's barycentric coordinate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Raised(int polynomial, int vertex) => _raised[polynomial * (Dimension + 1) + vertex];

    /// <summary>The number of the polynomial with these powers.</summary>
    public int NumberOf(ReadOnlySpan<int> powers) =>
        Lattice.Position(
            Dimension,
            new MultiIndex(powers[1], Dimension > 1 ? powers[2] : 0, Dimension > 2 ? powers[3] : 0)
        );

    /// <summary>Writes the value of every polynomial. On a facet, those that vanish there are exactly zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<double> reference, Span<double> values)
    {
        var first = 1.0;
        foreach (var coordinate in reference[..Dimension])
        {
            first -= coordinate;
        }

        // [vertex, power]. The first entry is 1, which also serves the vertices that the cell lacks.
        Span<double> powers = stackalloc double[(Dimension + 1) * (Order + 1)];
        for (var vertex = 0; vertex <= Dimension; vertex++)
        {
            var lambda = vertex == 0 ? first : reference[vertex - 1];
            lambda = Math.Abs(lambda) < OnFacet ? 0 : lambda;
            var power = 1.0;
            for (var exponent = 0; exponent <= Order; exponent++)
            {
                powers[vertex * (Order + 1) + exponent] = power;
                power *= lambda;
            }
        }

        for (var polynomial = 0; polynomial < Multinomials.Length; polynomial++)
        {
            var factors = _factors.AsSpan(polynomial * MostCorners, MostCorners);
            values[polynomial] =
                Multinomials[polynomial]
                * powers[factors[0]]
                * powers[factors[1]]
                * (powers[factors[2]] * powers[factors[3]]);
        }
    }

    /// <summary>A derivative at some points [point, axis], as [point, polynomial].</summary>
    public double[] Tabulate(double[] points, MultiIndex derivative)
    {
        var pointCount = points.Length / Dimension;
        var table = new double[pointCount * Count];
        if (derivative.Order == 0)
        {
            for (var point = 0; point < pointCount; point++)
            {
                Evaluate(points.AsSpan(point * Dimension, Dimension), table.AsSpan(point * Count, Count));
            }
        }
        else if (derivative.Order <= Order)
        {
            // The coefficients of a derivative are the order times the differences of neighbouring coefficients.
            var axis = Enumerable.Range(0, Dimension).First(axis => derivative[axis] > 0);
            var lower = Lower.Tabulate(points, derivative.Raised(axis, -1));
            for (var entry = 0; entry < lower.Length; entry++)
            {
                var (point, polynomial) = Math.DivRem(entry, Lower.Count);
                table[point * Count + Lower.Raised(polynomial, axis + 1)] += Order * lower[entry];
                table[point * Count + Lower.Raised(polynomial, 0)] -= Order * lower[entry];
            }
        }

        return table;
    }

    private static double Multinomial(int[] powers)
    {
        var product = 1.0;
        var total = 0;
        foreach (var power in powers)
        {
            for (var k = 1; k <= power; k++)
            {
                total++;
                product = product * total / k;
            }
        }

        return product;
    }
}
