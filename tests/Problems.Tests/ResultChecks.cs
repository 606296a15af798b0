namespace FormCompiler;

internal static class ResultChecks
{
    /// <summary>The bound, as a tolerance for an assertion. An infinite one would let any value pass.</summary>
    public static double FiniteBound(this AdaptiveResult result)
    {
        Assert.That(result.ErrorBound, Is.LessThan(double.PositiveInfinity), result.ToString);
        return result.ErrorBound;
    }
}
