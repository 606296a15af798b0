namespace FormCompiler.Estimation;

/// <summary>
/// The guarded bound on a goal's error, part by part. The manual's page on error control explains each.
/// </summary>
/// <param name="Estimate">The size of the estimate η, with a margin.</param>
/// <param name="Drift">What η may still miss, judged by how the corrected value moves from level to level.</param>
/// <param name="Scatter">
/// Mistakes in the shares of cells, which no drift shows while those cells stay unrefined.
/// </param>
/// <param name="UnresolvedData">What even the estimate's finer quadrature may miss.</param>
/// <param name="CutCells">The kinks that belong inside cells in which the leading coefficient jumps.</param>
/// <param name="RoundOff">The rounding of the equations and of the goal.</param>
internal sealed record BoundParts(
    double Estimate,
    double Drift,
    double Scatter,
    double UnresolvedData,
    double CutCells,
    double RoundOff
)
{
    public double Total => Estimate + Drift + Scatter + (UnresolvedData + CutCells) + RoundOff;
}
