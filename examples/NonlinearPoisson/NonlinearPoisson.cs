using FormCompiler;
using static FormCompiler.Notation;

/// <summary>−div((1 + u²) grad u) = 1 on the unit square, with u = 0 on the left edge.</summary>
[Problem(Cell.Triangle)]
sealed partial class NonlinearPoisson
{
    public const double ExactMean = 0.31730348202693264;

    public NonlinearPoisson() => U.Fix("left", 0);

    [Residual]
    Form F([Lagrange(1)] Scalar u, Scalar v) => ((1 + u * u) * Dot(Grad(u), Grad(v)) - v) * dx;

    [Goal]
    Form Mean(Scalar u) => u * dx;
}
