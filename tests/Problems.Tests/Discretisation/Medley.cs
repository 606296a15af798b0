using FormCompiler;
using static FormCompiler.Notation;

namespace Problems.Tests.Discretisation;

/// <summary>
/// A polynomial, nonlinear form that joins every family over every measure. Its mass terms dominate, so it can be
/// solved.
/// </summary>
internal abstract class Medley
{
    public double Coupling { get; set; } = 0.003;

    public double Load { get; set; } = 0.7;

    public double SourceX { get; set; } = 0.31;

    protected abstract Measure Source { get; }

    protected Form Terms(
        Vector u,
        Scalar p,
        Vector q,
        Vector e,
        Tensor s,
        Scalar c,
        Vector v,
        Scalar r,
        Vector w,
        Vector f,
        Tensor t,
        Scalar d
    ) =>
        (
            Inner(Grad(u), Grad(v))
            + Dot(u, v)
            + p * r
            + Dot(q, w)
            + Dot(e, f)
            + Inner(s, t)
            + c * d
            - Load * (x * v[0] + r + y * w[1] + f[0] + t[0, 1] + d)
        ) * dx
        + Coupling
            * (
                Dot(Grad(u) * q, v)
                + Dx(Dx(u[0], 0), 1) * r
                + p * p * Div(w)
                + c * Dx(e[1], 0) * f[1]
                + Dot(Div(s), v)
                + u[1] * t[1, 0]
                + e[0] * d
                + p * Dx(Dx(v[1], 1), 1)
            )
            * dx
        + Coupling * (p * Dot(q, Normal) * r + c * Dot(s * Normal, f)) * ds
        + Coupling * (Jump(p) * Jump(r) + Avg(p) * Dot(Jump(e), Jump(w))) * dS
        + Coupling * (u[0] * p * v[1] + x * r) * Source;

    [Goal]
    protected Form Mixture(Vector u, Scalar p, Vector q, Vector e, Tensor s, Scalar c) =>
        (Load * Dot(u, q) + c * s[0, 1]) * dx + p * Dot(e, Normal) * ds + Pow(Jump(p), 2) * dS + u[0] * e[0] * Source;
}

[Problem(Cell.Triangle)]
internal sealed partial class PlaneMedley : Medley
{
    protected override Measure Source => Dirac(SourceX, 0.43);

    [Residual]
    private Form F(
        [Lagrange(3)] Vector u,
        [DiscontinuousLagrange(2)] Scalar p,
        [RaviartThomas(2)] Vector q,
        [Nedelec(2)] Vector e,
        [BrezziDouglasMarini(1)] Tensor s,
        [Real] Scalar c,
        Vector v,
        Scalar r,
        Vector w,
        Vector f,
        Tensor t,
        Scalar d
    ) => Terms(u, p, q, e, s, c, v, r, w, f, t, d);
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class SolidMedley : Medley
{
    protected override Measure Source => Dirac(SourceX, 0.43, 0.17);

    [Residual]
    private Form F(
        [Lagrange(2)] Vector u,
        [DiscontinuousLagrange(0)] Scalar p,
        [BrezziDouglasMarini(1)] Vector q,
        [Nedelec(1)] Vector e,
        [RaviartThomas(1)] Tensor s,
        [Real] Scalar c,
        Vector v,
        Scalar r,
        Vector w,
        Vector f,
        Tensor t,
        Scalar d
    ) => Terms(u, p, q, e, s, c, v, r, w, f, t, d);
}
