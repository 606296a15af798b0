using FormCompiler.Elements;

namespace FormCompiler.Contract;

/// <summary>
/// The functions of all fields on the reference cell, in the order of an element tensor's rows: field by field, and
/// within a field copy by copy. A vector of Lagrange elements has one copy per component, and a tensor in H(div) has
/// one per row.
/// </summary>
internal sealed class CellBasis
{
    private readonly int[] _starts;

    public CellBasis(PolynomialBasis[] bases, int[] copies)
    {
        Bases = bases;
        Copies = copies;
        _starts = new int[bases.Length];
        for (var field = 0; field < bases.Length; field++)
        {
            _starts[field] = Count;
            Count += bases[field].Count * copies[field];
        }
    }

    public PolynomialBasis[] Bases { get; }

    /// <summary>How often each field repeats its basis.</summary>
    public int[] Copies { get; }

    public int Count { get; }

    /// <summary>The number of components of a scalar, vector or tensor, whose ranks are 0, 1 and 2.</summary>
    public static int ComponentCount(int dimension, int rank) =>
        rank switch
        {
            0 => 1,
            1 => dimension,
            _ => dimension * dimension,
        };

    /// <summary>The first row of one copy of a field's basis.</summary>
    public int Start(int field, int copy = 0) => _starts[field] + copy * Bases[field].Count;

    /// <summary>The first row of a jet's copy. The minus side's rows follow all of the plus side's.</summary>
    public int Start(Jet jet) => jet.Side * Count + Start(jet.Field, copy: jet.Component / Bases[jet.Field].ValueSize);

    /// <summary>The jet of each function of its copy at each point: [point, function].</summary>
    public double[] Tabulate(Jet jet, QuadratureRule rule) =>
        Bases[jet.Field].Tabulate(rule.Points, jet.Component % Bases[jet.Field].ValueSize, jet.Derivative);

    /// <summary>The reference tensor Σ w a[i] b[j] of two tables [point, function], as [i, j].</summary>
    public static double[] ReferenceTensor(double[] a, double[] b, double[] weights) =>
        DenseMatrix.InnerProducts(a, b, weights);
}
