using static FormCompiler.Notation;

namespace FormCompiler.Reliability;

/// <summary>A plane <see cref="Model"/> of pure diffusion, with its boundary values imposed weakly.</summary>
internal abstract class WeakDiffusion(Model model)
{
    public ScalarField Conductivity { get; } = model.Conductivity;

    public ScalarField Source { get; } = model.Source;

    public ScalarField BoundaryValue { get; } = model.BoundaryValue;

    public ScalarField Weight { get; } = model.Weight;

    [Goal]
    protected Form Weighted(Scalar u) => Weight * u * dx;

    protected Case ToCase(Goal goal) => new((IProblem)this, model.Mesh, goal, model.Exact);

    /// <summary>The mixed form, with the flux q = −k ∇u.</summary>
    protected Form Darcy(Vector q, Scalar u, Vector r, Scalar v) =>
        (Dot(q, r) / Conductivity - u * Div(r) + (Source - Div(q)) * v) * dx + BoundaryValue * Dot(r, Normal) * ds;
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Darcy1(Model model) : WeakDiffusion(model)
{
    public Case ToCase() => ToCase(Goals.Weighted);

    [Residual]
    private Form F([RaviartThomas(1)] Vector q, [DiscontinuousLagrange(0)] Scalar u, Vector r, Scalar v) =>
        Darcy(q, u, r, v);
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Darcy2(Model model) : WeakDiffusion(model)
{
    public Case ToCase() => ToCase(Goals.Weighted);

    [Residual]
    private Form F([BrezziDouglasMarini(2)] Vector q, [DiscontinuousLagrange(1)] Scalar u, Vector r, Scalar v) =>
        Darcy(q, u, r, v);
}

/// <summary>The symmetric interior penalty method, for a conductivity of 1.</summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class InteriorPenalty(Model model) : WeakDiffusion(model)
{
    public Case ToCase() => ToCase(Goals.Weighted);

    [Residual]
    private Form F([DiscontinuousLagrange(1)] Scalar u, Scalar v)
    {
        // It must make the method stable one degree higher as well, where the dual is solved.
        var penalty = 2.5 * Pow(DegreeOf(u) + 1, 2);
        var inCells = Dot(Grad(u), Grad(v)) - Source * v;
        var betweenCells =
            penalty * FacetArea * Avg(1 / CellVolume) * Jump(u) * Jump(v)
            - Dot(Avg(Grad(u)), Jump(v, Normal))
            - Dot(Jump(u, Normal), Avg(Grad(v)));
        var onBoundary =
            (u - BoundaryValue) * (penalty * FacetArea / CellVolume * v - Dot(Grad(v), Normal))
            - Dot(Grad(u), Normal) * v;
        return inCells * dx + betweenCells * dS + onBoundary * ds;
    }
}
