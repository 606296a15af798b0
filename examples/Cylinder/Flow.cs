using FormCompiler;
using static FormCompiler.Notation;

/// <summary>Stationary Navier-Stokes flow at a Reynolds number of 20.</summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
sealed partial class Flow
{
    [Residual]
    Form F([Lagrange(2)] Vector u, [Lagrange(1)] Scalar p, Vector v, Scalar q) =>
        (0.001 * Inner(Grad(u), Grad(v)) + Dot(Grad(u) * u, v) - p * Div(v) + Div(u) * q) * dx;

    [Goal]
    Form PressureDrop(Scalar p) => p * Dirac(0.15, 0.2) - p * Dirac(0.25, 0.2);
}
