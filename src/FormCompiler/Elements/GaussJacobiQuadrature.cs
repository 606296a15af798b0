namespace FormCompiler.Elements;

/// <summary>Gauss rules on [0, 1] for the weight (1 − x)^α. Their points are the roots of Jacobi polynomials.</summary>
internal static class GaussJacobiQuadrature
{
    // Newton's method converges quadratically, so after a step this short only round-off is left.
    private const double ConvergedStep = 1e-12;

    /// <summary>The rule with this many points, which is exact to degree 2 count − 1.</summary>
    public static QuadratureRule Rule(int alpha, int count)
    {
        var roots = new double[count];
        var points = new double[count];
        var weights = new double[count];
        for (var i = 0; i < count; i++)
        {
            var t = NextRoot(alpha, roots, found: i);
            Polynomial(alpha, count, t, out var derivative);
            roots[i] = t;
            points[i] = (1 + t) / 2;
            weights[i] = 1 / ((1 - t) * (1 + t) * derivative * derivative);
        }

        return new QuadratureRule(1, points, weights);
    }

    // The roots found so far are divided out. Since all roots are real, Newton's method then climbs from −1 to the
    // lowest that is left.
    private static double NextRoot(int alpha, double[] roots, int found)
    {
        var t = -1.0;
        double step;
        do
        {
            var poles = 0.0;
            for (var i = 0; i < found; i++)
            {
                poles += 1 / (t - roots[i]);
            }

            var value = Polynomial(alpha, roots.Length, t, out var derivative);
            step = value / (derivative - poles * value);
            t -= step;
        } while (Math.Abs(step) > ConvergedStep);
        return t;
    }

    // The Jacobi polynomial of the degree and its derivative, at t in [−1, 1].
    private static double Polynomial(int alpha, int degree, double t, out double derivative)
    {
        var value = 1.0;
        var previousValue = 0.0;
        var previousDerivative = 0.0;
        derivative = 0;
        for (var n = 1; n <= degree; n++)
        {
            var (slope, offset, lag) = JacobiRecurrence.Of(alpha, n);
            var factor = slope * t + offset;
            var nextValue = factor * value - lag * previousValue;
            var nextDerivative = slope * value + factor * derivative - lag * previousDerivative;
            previousValue = value;
            previousDerivative = derivative;
            value = nextValue;
            derivative = nextDerivative;
        }

        return value;
    }
}
