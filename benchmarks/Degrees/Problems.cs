using static FormCompiler.Notation;

namespace FormCompiler.Degrees;

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class NonlinearPoisson
{
    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => ((1 + u * u) * Dot(Grad(u), Grad(v)) - v) * dx;

    [Goal]
    private Form Total(Scalar u) => u * dx;
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class PlaneDiffusion
{
    public double Conductivity { get; set; } = 1;

    public double Decay { get; set; }

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) =>
        (Conductivity * Dot(Grad(u), Grad(v)) + (Decay * u - 1) * v) * dx;

    [Goal]
    private Form Total(Scalar u) => u * dx;
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Composite
{
    public required ScalarField Conductivity { get; init; }

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => (Conductivity * Dot(Grad(u), Grad(v)) - v) * dx;

    [Goal]
    private Form Total(Scalar u) => u * dx;
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Darcy
{
    [Residual]
    private Form F([RaviartThomas(1)] Vector q, [DiscontinuousLagrange(0)] Scalar u, Vector r, Scalar v) =>
        (Dot(q, r) - u * Div(r) + (1 - Div(q)) * v) * dx;

    [Goal]
    private Form Total(Scalar u) => u * dx;
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Flow
{
    [Residual]
    private Form F([Lagrange(2)] Vector u, [Lagrange(1)] Scalar p, Vector v, Scalar q) =>
        (0.001 * Inner(Grad(u), Grad(v)) + Dot(Grad(u) * u, v) - p * Div(v) + Div(u) * q) * dx;
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Channel
{
    [Residual]
    private Form F([Lagrange(2)] Vector u, [Lagrange(1)] Scalar p, Vector v, Scalar q) =>
        (0.02 * Inner(Grad(u), Grad(v)) + Dot(Grad(u) * u, v) - p * Div(v) + Div(u) * q) * dx
        + Dot(Normal, v) * ds["inflow"];

    [Goal]
    private Form Outflux(Vector u) => Dot(u, Normal) * ds["outflow"];
}

[Problem(Cell.Tetrahedron, AdaptDegree = true)]
internal sealed partial class SolidDiffusion
{
    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => (Dot(Grad(u), Grad(v)) - v) * dx;

    [Goal]
    private Form Total(Scalar u) => u * dx;
}

[Problem(Cell.Tetrahedron, AdaptDegree = true)]
internal sealed partial class Cantilever
{
    [Residual]
    private Form F([Lagrange(1)] Vector u, Vector v) =>
        (2 * Inner(Sym(Grad(u)), Sym(Grad(v))) + 1.5 * Div(u) * Div(v) + v[2]) * dx;

    [Goal]
    private Form Sag(Vector u) => u[2] * ds["right"];
}
