namespace FormCompiler.Reliability;

/// <summary>A function on the unit interval, square or cube that is a product of one profile for each axis.</summary>
internal sealed record Product(params Profile[] Factors)
{
    public int Dimension => Factors.Length;

    public static Product Of(int dimension, Func<int, Profile> factor) =>
        new([.. Enumerable.Range(0, dimension).Select(factor)]);

    public static Product Smooth(Random random, int dimension) => Of(dimension, _ => Profile.Smooth(random));

    /// <summary>The derivative along an axis, whose own derivatives are not known.</summary>
    public Product Slope(int axis) =>
        Of(Dimension, each => each == axis ? Profile.Of(t => Factors[axis].Jet(t).Slope) : Factors[each]);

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
        var a = FactorJet(point, axis: 0);
        var b = FactorJet(point, axis: 1);
        var c = FactorJet(point, axis: 2);
        var value = a.Value * b.Value * c.Value;
        var gradient = new Point(a.Slope * b.Value * c.Value, a.Value * b.Slope * c.Value, a.Value * b.Value * c.Slope);
        var laplacian =
            a.Curvature * b.Value * c.Value + a.Value * b.Curvature * c.Value + a.Value * b.Value * c.Curvature;
        return (value, gradient, laplacian);
    }

    /// <summary>The integral of a weight times a power of this function, along the axes from a given one on.</summary>
    public double Integral(Product weight, int power = 1, int firstAxis = 0)
    {
        var integral = 1.0;
        for (var axis = firstAxis; axis < Dimension; axis++)
        {
            var factor = Factors[axis];
            var weightFactor = weight.Factors[axis];
            double[] breaks = [.. factor.Breaks, .. weightFactor.Breaks];
            integral *= Profile.Integral(t => Math.Pow(factor[t], power) * weightFactor[t], breaks);
        }

        return integral;
    }

    // Along an axis that the box lacks, the factor is 1.
    private (double Value, double Slope, double Curvature) FactorJet(Point point, int axis) =>
        axis < Dimension ? Factors[axis].Jet(point[axis]) : (1, 0, 0);
}
