using FormCompiler;
using static FormCompiler.Notation;

namespace Benchmarks;

/// <summary>The nonlinear Poisson problem linearised at zero, and the problem of the scale benchmark in 2D.</summary>
[Problem(Cell.Triangle)]
internal sealed partial class SquareP1
{
    public SquareP1() => U.Fix("left", 0);

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Dot(Grad(u), Grad(v)) * dx == v * dx;

    [Goal]
    private Form Mean(Scalar u) => u * dx;
}

/// <summary>The example <see cref="LShape"/> in quadratic elements.</summary>
[Problem(Cell.Tetrahedron)]
internal sealed partial class LShapeP2
{
    public LShapeP2() => U.Fix("fixed", 0);

    private static Scalar Exact => (x - 1) * Pow(y - 1, 2);

    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) =>
        Dot(Grad(u), Grad(v)) * dx == -Div(Grad(Exact)) * v * dx + Dot(Grad(Exact), Normal) * v * ds;
}
