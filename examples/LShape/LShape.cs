using FormCompiler;
using static FormCompiler.Notation;

/// <summary>−Δu = f, with the source and the boundary flux derived from a known solution.</summary>
[Problem(Cell.Tetrahedron)]
sealed partial class LShape
{
    public const double ExactLeftFace = -2.0 / 3;

    public LShape() => U.Fix("fixed", 0);

    static Scalar Exact => (x - 1) * Pow(y - 1, 2);

    [Residual]
    Form F([Lagrange(1)] Scalar u, Scalar v) =>
        Dot(Grad(u), Grad(v)) * dx == -Div(Grad(Exact)) * v * dx + Dot(Grad(Exact), Normal) * v * ds;

    [Goal]
    Form LeftFace(Scalar u) => u * ds["left"];
}
