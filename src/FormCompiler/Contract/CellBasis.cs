using FormCompiler.Elements;

namespace FormCompiler.Contract;

/// <summary>
/// The functions of all fields on the reference cell, in the order of an element tensor's rows: field by field, and within
/// a field copy by copy. A vector of Lagrange elements has one copy per component, a tensor in H(div) one per row.
/// </summary>
internal sealed class CellBasis
{
    private readonly int[] _starts;

    public CellBasis(PolynomialBasis[] bases, int[] copies)
    {
        (Bases, Copies, _starts) = (bases, copies, new int[bases.Length]);
        for (var field = 0; field < bases.Length; field++)
        {
            _starts[field] = Count;
            Count += bases[field].Count * copies[field];
        }
    }

    public PolynomialBasis[] Bases { get; }

    public int[] Copies { get; }

    public int Count { get; }

    public static int ComponentCount(int dimension, int rank) =>
        rank switch
        {
            0 => 1,
            1 => dimension,
            _ => dimension * dimension,
        };

    public int Start(int field, int copy = 0) => _starts[field] + copy * Bases[field].Count;

    /// <summary>The first row of the copy that a jet belongs to. The minus side's rows follow all of the plus side's.</summary>
    public int Start(Jet jet) => jet.Side * Count + Start(jet.Field, jet.Component / Bases[jet.Field].ValueSize);

    /// <summary>The jet of each function of its copy at each point: [point, function].</summary>
    public double[] Tabulate(Jet jet, QuadratureRule rule) =>
        Bases[jet.Field].Tabulate(rule.Points, jet.Component % Bases[jet.Field].ValueSize, jet.Derivative);

    /// <summary>The reference tensor Σ w a[i] b[j] of two tables [point, function], as [i, j].</summary>
    public static double[] ReferenceTensor(double[] a, double[] b, double[] weights)
    {
        var (rows, columns) = (a.Length / weights.Length, b.Length / weights.Length);
        var tensor = new double[rows * columns];
        for (var point = 0; point < weights.Length; point++)
        {
            for (var i = 0; i < rows; i++)
            {
                var factor = weights[point] * a[point * rows + i];
                for (var j = 0; j < columns; j++)
                {
                    tensor[i * columns + j] += factor * b[point * columns + j];
                }
            }
        }

        return tensor;
    }
}
