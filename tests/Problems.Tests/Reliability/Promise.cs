namespace FormCompiler.Reliability;

internal static class Promise
{
    public static AdaptiveOptions Budget { get; } = new() { MaxDofs = 60_000, MaxDegree = 0 };

    public static void IsKept(AdaptiveResult result, double exact)
    {
        Assert.That(result.StopReason, Is.EqualTo(StopReason.Converged), result.ToString);
        Assert.That(result.ErrorBound, Is.InRange(Math.Abs(exact - result.Value), result.Tolerance), result.ToString);
    }

    public static void IsKept(Case problem, double tolerance) =>
        IsKept(problem.Solve(tolerance, Budget), problem.Exact);

    /// <summary>The estimate over the true error, on the first mesh.</summary>
    public static double Effectivity(Case problem, DualMethod method = DualMethod.Enriched)
    {
        var result = problem.Solve(1, new AdaptiveOptions { MaxLevels = 1, Dual = method });
        return result.ErrorEstimate / (problem.Exact - result.Value);
    }
}
