using static FormCompiler.Notation;

namespace FormCompiler.Reliability;

/// <summary>The velocity at a point, in the lowest Raviart-Thomas elements.</summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Seepage(Random random) : Waves(random, dimension: 2)
{
    public Case ToCase() => ToCase(Goals.Speed, -Factors(0).Slope(axis: 0).At(Probe));

    [Residual]
    private Form F([RaviartThomas(1)] Vector q, [DiscontinuousLagrange(0)] Scalar u, Vector r, Scalar v) =>
        (Dot(q, r) - u * Div(r) - (Div(Grad(Wave(0))) + Div(q)) * v) * dx + Wave(0) * Dot(r, Normal) * ds;

    [Goal]
    private Form Speed(Vector q) => q[0] * Dirac(ProbeAt.X, ProbeAt.Y);
}
