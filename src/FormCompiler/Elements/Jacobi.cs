namespace FormCompiler.Elements;

/// <summary>The Jacobi polynomials Pₙ that are orthogonal on [−1, 1] under the weight (1 − t)^α.</summary>
internal static class Jacobi
{
    /// <summary>The coefficients of Pₙ = (slope t + offset) Pₙ₋₁ − lag Pₙ₋₂.</summary>
    public static void Recurrence(int alpha, int n, out double slope, out double offset, out double lag)
    {
        double sum = 2 * n + alpha;
        var divisor = 2.0 * n * (n + alpha);
        slope = (sum - 1) * sum / divisor;
        offset = alpha == 0 ? 0 : (sum - 1) * alpha * alpha / (divisor * (sum - 2));
        lag = n == 1 ? 0 : 2.0 * (n + alpha - 1) * (n - 1) * sum / (divisor * (sum - 2));
    }

    /// <summary>The Gauss rule on [0, 1] for the weight (1 − x)^α. It is exact to degree 2 count − 1.</summary>
    public static QuadratureRule GaussRule(int alpha, int count)
    {
        var roots = new double[count];
        var points = new double[count];
        var weights = new double[count];
        for (var i = 0; i < count; i++)
        {
            var t = roots[i] = NextRoot(alpha, roots, i);
            Value(alpha, count, t, out var derivative);
            points[i] = (1 + t) / 2;
            weights[i] = 1 / ((1 - t) * (1 + t) * derivative * derivative);
        }

        return new QuadratureRule(1, points, weights);
    }

    // With the roots found so far divided out, Newton's method climbs from −1 to the lowest that is left, since all are real.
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

            var value = Value(alpha, roots.Length, t, out var derivative);
            step = value / (derivative - poles * value);
            t -= step;
        } while (Math.Abs(step) > 1e-12);
        return t;
    }

    private static double Value(int alpha, int degree, double t, out double derivative)
    {
        double value = 1,
            previous = 0,
            previousDerivative = 0;
        derivative = 0;
        for (var n = 1; n <= degree; n++)
        {
            Recurrence(alpha, n, out var slope, out var offset, out var lag);
            var factor = slope * t + offset;
            (derivative, previousDerivative) = (
                slope * value + factor * derivative - lag * previousDerivative,
                derivative
            );
            (value, previous) = (factor * value - lag * previous, value);
        }

        return value;
    }
}
