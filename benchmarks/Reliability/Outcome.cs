namespace FormCompiler.Reliability;

/// <summary>What a level claimed, beside its true error.</summary>
internal sealed record Outcome(Method Method, bool Converged, double Error, double Bound, double Tolerance, int Dofs)
{
    public bool BreaksPromise => Converged && Error > Tolerance;

    public bool ExceedsBound => Error > Bound;

    public static Outcome Of(Level level, double exact, Method method, bool converged) =>
        new(method, converged, Math.Abs(exact - level.Value), level.ErrorBound, level.Tolerance, level.DofCount);
}
