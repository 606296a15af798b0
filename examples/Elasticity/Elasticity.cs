using FormCompiler;
using static FormCompiler.Notation;

/// <summary>
/// The stress σ in H(div), the displacement u, and a rotation γ that makes the stress symmetric in the mean.
/// </summary>
[Problem(Cell.Triangle)]
sealed partial class Elasticity
{
    public const double ExactShear = 8 / (Math.PI * Math.PI * Math.PI) - 1 / Math.PI;

    const double Mu = 1;
    const double Lambda = 100;

    static Vector Displacement => Vec(x * y * Sin(Math.PI * y), 0);

    static Tensor Stress(Vector u) => 2 * Mu * Sym(Grad(u)) + Lambda * Div(u) * Identity;

    static Tensor Compliance(Tensor s) => (s - Lambda / (2 * (Mu + Lambda)) * Tr(s) * Identity) / (2 * Mu);

    static Scalar Asymmetry(Tensor s) => s[1, 0] - s[0, 1];

    [Residual]
    Form F(
        [BrezziDouglasMarini(1)] Tensor sigma,
        [DiscontinuousLagrange(0)] Vector u,
        [Lagrange(1)] Scalar gamma,
        Tensor tau,
        Vector v,
        Scalar eta
    ) =>
        (
            Inner(Compliance(sigma), tau)
            + Dot(Div(sigma), v)
            + Dot(u, Div(tau))
            + Asymmetry(sigma) * eta
            + gamma * Asymmetry(tau)
        ) * dx
        == Dot(Div(Stress(Displacement)), v) * dx + Dot(Displacement, tau * Normal) * ds;

    [Goal]
    Form Shear(Tensor sigma) => (sigma * Normal)[1] * y * (y - 1) * ds["right"];
}
