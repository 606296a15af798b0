namespace FormCompiler.Estimation;

/// <summary>What one level says about the error.</summary>
/// <param name="Value">M(u_h).</param>
/// <param name="Error">η ≈ M(u) − M(u_h).</param>
/// <param name="Indicators">One for each cell, none negative.</param>
/// <param name="Dual">The weight of the residual.</param>
internal sealed record Estimate(double Value, double Error, double[] Indicators, DiscreteFunction? Dual)
{
    public double IndicatorSum { get; } = Algebra.Summation.Of(Indicators);

    /// <summary>How far η may be off because of data that is not resolved within the cells.</summary>
    public double Doubt { get; init; }

    /// <summary>The solution misses so much of the data that η means nothing. The indicators then point at that data.</summary>
    public bool IsBlind { get; init; }

    /// <summary>The size of the round-off in the value, which no refinement removes.</summary>
    public double RoundOff { get; init; }
}
