namespace FormCompiler.Reliability;

/// <summary>A function on the unit interval, square or cube that is a product of one profile for each axis.</summary>
internal sealed record Product(params Profile[] Factors)
{
    public int Dimension => Factors.Length;

    public static Product Of(int dimension, Func<int, Profile> factor) =>
        new([.. Enumerable.Range(0, dimension).Select(factor)]);

    public static Product Smooth(Random random, int dimension) => Of(dimension, _ => Profile.Smooth(random));

    public double At(Point point)
    {
        var value = 1.0;
        for (var axis = 0; axis < Dimension; axis++)
        {
            value *= Factors[axis][point[axis]];
        }

        return value;
    }

    public (double Value, Point Gradient, double Laplacian) Jet(Point point)
    {
        var (a, b, c) = (Along(0), Along(1), Along(2));
        return (
            a.Value * b.Value * c.Value,
            new Point(a.Slope * b.Value * c.Value, a.Value * b.Slope * c.Value, a.Value * b.Value * c.Slope),
            a.Curvature * b.Value * c.Value + a.Value * b.Curvature * c.Value + a.Value * b.Value * c.Curvature
        );

        (double Value, double Slope, double Curvature) Along(int axis) =>
            axis < Dimension ? Factors[axis].Jet(point[axis]) : (1, 0, 0);
    }

    /// <summary>The integral of a weight times a power of this function, along the axes from the given one on.</summary>
    public double Integral(Product weight, int power = 1, int firstAxis = 0) =>
        Factors
            .Zip(weight.Factors)
            .Skip(firstAxis)
            .Aggregate(1.0, (product, pair) =>
                product
                * Profile.Integral(
                    t => Math.Pow(pair.First[t], power) * pair.Second[t],
                    [.. pair.First.Breaks, .. pair.Second.Breaks]
                )
            );
}
