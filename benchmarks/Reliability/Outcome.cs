namespace FormCompiler.Reliability;

/// <summary>What a run claimed, beside its true error.</summary>
internal sealed record Outcome(
    Method Method,
    StopReason Stop,
    double Error,
    double Bound,
    double Tolerance,
    int Dofs,
    TimeSpan Time,
    TimeSpan AuditTime
)
{
    public bool Converged => Stop == StopReason.Converged;

    public bool ExceedsBound => Error > Bound;

    public static Outcome Of(AdaptiveResult result, double exact, Method method) =>
        new(
            method,
            result.StopReason,
            Math.Abs(exact - result.Value),
            result.ErrorBound,
            result.Tolerance,
            result.Solution.DofCount,
            result.Times.Total,
            result.AuditTime
        );
}
