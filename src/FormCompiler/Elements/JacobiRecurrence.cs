namespace FormCompiler.Elements;

/// <summary>
/// The coefficients of Pₙ = (Slope t + Offset) Pₙ₋₁ − Lag Pₙ₋₂, for the Jacobi polynomials Pₙ that are orthogonal on
/// [−1, 1] under the weight (1 − t)^α.
/// </summary>
internal readonly record struct JacobiRecurrence(double Slope, double Offset, double Lag)
{
    public static JacobiRecurrence Of(int alpha, int n)
    {
        double sum = 2 * n + alpha;
        var divisor = 2.0 * n * (n + alpha);
        return new JacobiRecurrence(
            Slope: (sum - 1) * sum / divisor,
            Offset: alpha == 0 ? 0 : (sum - 1) * alpha * alpha / (divisor * (sum - 2)),
            Lag: n == 1 ? 0 : 2.0 * (n + alpha - 1) * (n - 1) * sum / (divisor * (sum - 2))
        );
    }
}
