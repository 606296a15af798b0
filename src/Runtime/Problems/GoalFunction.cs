namespace FormCompiler.Problems;

/// <summary>The function by which a goal follows from the values of other goals.</summary>
/// <param name="Value">The function.</param>
/// <param name="Gradient">Its derivative with respect to each argument.</param>
/// <param name="IsAffine">Whether that gradient is known to be constant.</param>
internal sealed record GoalFunction(Func<double[], double> Value, Func<double[], double[]> Gradient, bool IsAffine)
{
    // A difference quotient first steps by this share of the argument, about the cube root of the machine's precision.
    private const double FirstStep = 1e-5;

    // The step grows by this factor, within these limits, until the function changes by the given share of itself.
    private const double Growth = 100;
    private const double ShortestStep = 1e-100;
    private const double LongestStep = 1e100;
    private const double NoticeableChange = 1e-8;

    public static GoalFunction Identity { get; } = new(x => x[0], _ => [1], IsAffine: true);

    public static GoalFunction Sum { get; } = new(x => x[0] + x[1], _ => [1, 1], IsAffine: true);

    public static GoalFunction Difference { get; } = new(x => x[0] - x[1], _ => [1, -1], IsAffine: true);

    public static GoalFunction Product { get; } = new(x => x[0] * x[1], x => [x[1], x[0]], IsAffine: false);

    public static GoalFunction Ratio { get; } =
        new(x => x[0] / x[1], x => [1 / x[1], -x[0] / x[1] / x[1]], IsAffine: false);

    public static GoalFunction Affine(double slope, double offset) =>
        new(x => slope * x[0] + offset, _ => [slope], IsAffine: true);

    public static GoalFunction Reciprocal(double numerator) =>
        new(x => numerator / x[0], x => [-numerator / x[0] / x[0]], IsAffine: false);

    /// <summary>A user's function, whose gradient is taken by central differences.</summary>
    public static GoalFunction Of(Func<double[], double> function) =>
        new(function, x => [.. x.Select((_, index) => Slope(function, x, index))], IsAffine: false);

    // The step grows until the function notices it, since an argument may be zero or mere round-off.
    private static double Slope(Func<double[], double> function, double[] x, int index)
    {
        double At(double shift)
        {
            var shifted = (double[])x.Clone();
            shifted[index] += shift;
            return function(shifted);
        }

        var centre = At(0);
        var relativeStep = FirstStep * Math.Abs(x[index]);
        var slope = 0.0;
        for (var step = Math.Max(relativeStep, ShortestStep); step < LongestStep; step *= Growth)
        {
            var above = At(step);
            var below = At(-step);
            if (!double.IsFinite(above - below))
            {
                // A function that is undefined right beside the argument has no slope. Otherwise the last one stands.
                return step == relativeStep ? double.NaN : slope;
            }

            slope = (above - below) / (2 * step);
            if (Math.Abs(above - centre) + Math.Abs(below - centre) > NoticeableChange * Math.Abs(centre))
            {
                break;
            }
        }

        return slope;
    }
}
