namespace FormCompiler.Elements;

/// <summary>Points and weights on a reference simplex. Rules are shared, so their arrays must not be changed.</summary>
internal sealed class QuadratureRule(int dimension, double[] points, double[] weights)
{
    public int Dimension { get; } = dimension;

    /// <summary>[point, axis].</summary>
    public double[] Points { get; } = points;

    public double[] Weights { get; } = weights;

    public int Count => Weights.Length;

    /// <summary>The integrals of aᵢ bⱼ as [i, j], from two tables [point, function].</summary>
    public double[] InnerProducts(double[] a, double[] b)
    {
        int rows = a.Length / Count,
            columns = b.Length / Count;
        var products = new double[rows * columns];
        for (var point = 0; point < Count; point++)
        {
            for (var row = 0; row < rows; row++)
            {
                DenseMatrix.AddScaled(
                    products,
                    row * columns,
                    Weights[point] * a[point * rows + row],
                    b,
                    point * columns,
                    columns
                );
            }
        }

        return products;
    }
}
