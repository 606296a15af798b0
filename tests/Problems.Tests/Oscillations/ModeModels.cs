using static FormCompiler.Notation;

namespace FormCompiler.OscillationTests;

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Swirled
{
    [Residual]
    private Form F([Lagrange(3)] Scalar u, Scalar v) =>
        (Dot(Grad(u), Grad(v)) + 2 * Dot(Perp(Position), Grad(u)) * v) * dx == Eigenvalue * u * v * dx;
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Sheet
{
    [Energy]
    private Form Lagrangian([Lagrange(2)] Vector u) => (Inner(Sym(Grad(u)), Sym(Grad(u))) - KineticEnergy(u)) * dx;

    [Output]
    private Scalar KineticEnergy(Vector u) => Eigenvalue * Dot(u, u) / 2;
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Penalised
{
    [Residual]
    private Form F([DiscontinuousLagrange(1)] Scalar u, Scalar v)
    {
        var penalty = 12 * Pow(DegreeOf(u), 2);
        return (Dot(Grad(u), Grad(v)) - Eigenvalue * u * v) * dx
            + (
                penalty / Avg(CellDiameter) * Jump(u) * Jump(v)
                - Dot(Avg(Grad(u)), Jump(v, Normal))
                - Dot(Avg(Grad(v)), Jump(u, Normal))
            ) * dS;
    }
}

[Problem(Cell.Triangle)]
internal sealed partial class Creeping
{
    [Residual]
    private Form F([Lagrange(2)] Vector u, [Lagrange(1)] Scalar p, Vector v, Scalar q) =>
        (Inner(Grad(u), Grad(v)) - p * Div(v) - q * Div(u)) * dx == Eigenvalue * Dot(u, v) * dx;
}

[Problem(Cell.Interval, AdaptDegree = true)]
internal sealed partial class Atom
{
    // The well of Pöschl and Teller, whose bound states are at −16, −9, −4 and −1.
    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) =>
        (Dx(u, 0) * Dx(v, 0) - 20 / Pow(Cosh(x), 2) * u * v) * dx == Eigenvalue * u * v * dx;
}
