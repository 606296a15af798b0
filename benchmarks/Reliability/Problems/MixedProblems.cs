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

    protected Form Darcy(Vector q, Scalar u, Vector r, Scalar v) =>
        (Dot(q, r) / Conductivity - u * Div(r) + (Source - Div(q)) * v) * dx + BoundaryValue * Dot(r, Normal) * ds;
}

[Problem(Cell.Triangle)]
internal sealed partial class Darcy1(Model model) : WeakDiffusion(model)
{
    public Case ToCase() => ToCase(Goals.Weighted);

    [Residual]
    private Form F([RaviartThomas(1)] Vector q, [DiscontinuousLagrange(0)] Scalar u, Vector r, Scalar v) =>
        Darcy(q, u, r, v);
}

[Problem(Cell.Triangle)]
internal sealed partial class Darcy2(Model model) : WeakDiffusion(model)
{
    public Case ToCase() => ToCase(Goals.Weighted);

    [Residual]
    private Form F([BrezziDouglasMarini(2)] Vector q, [DiscontinuousLagrange(1)] Scalar u, Vector r, Scalar v) =>
        Darcy(q, u, r, v);
}

/// <summary>For a conductivity of 1.</summary>
[Problem(Cell.Triangle)]
internal sealed partial class InteriorPenalty(Model model) : WeakDiffusion(model)
{
    public Case ToCase() => ToCase(Goals.Weighted);

    [Residual]
    private Form F([DiscontinuousLagrange(1)] Scalar u, Scalar v) =>
        (Dot(Grad(u), Grad(v)) - Source * v) * dx
        + (
            10 * FacetArea * Avg(1 / CellVolume) * Jump(u) * Jump(v)
            - Dot(Avg(Grad(u)), Jump(v, Normal))
            - Dot(Jump(u, Normal), Avg(Grad(v)))
        ) * dS
        + ((u - BoundaryValue) * (10 * FacetArea / CellVolume * v - Dot(Grad(v), Normal)) - Dot(Grad(u), Normal) * v)
            * ds;
}

[Problem(Cell.Triangle)]
internal sealed partial class NavierStokes
{
    public required double Viscosity { get; init; }

    public required ScalarField Weight { get; init; }

    [Residual]
    private Form F([Lagrange(2)] Vector u, [Lagrange(1)] Scalar p, Vector v, Scalar q) =>
        (Viscosity * Inner(Grad(u), Grad(v)) + Dot(Grad(u) * u, v) - p * Div(v) - Div(u) * q) * dx;

    [Goal]
    private Form Velocity(Vector u) => Weight * u[0] * dx;

    [Goal]
    private Form Pressure(Scalar p) => Weight * p * dx;
}

[Problem(Cell.Triangle)]
internal sealed partial class Maxwell
{
    public required double Decay { get; init; }

    public required VectorField Source { get; init; }

    public required ScalarField Weight { get; init; }

    [Residual]
    private Form F([Nedelec(1)] Vector e, Vector v) => (Rot(e) * Rot(v) + Dot(Decay * e - Source, v)) * dx;

    [Goal]
    private Form Weighted(Vector e) => Weight * e[0] * dx;
}
