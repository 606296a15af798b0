using static FormCompiler.Notation;

namespace FormCompiler.Reliability;

/// <summary>−k Δu = f, with several goals and no data fields.</summary>
internal abstract class Poisson
{
    /// <summary>The integral of the solution for k = f = 1 on the unit square, with u = 0 around it.</summary>
    public const double SquareTotal = 0.035144253738788;

    public double Conductivity { get; set; } = 1;

    public double Source { get; set; } = 1;

    [Goal]
    protected Form Total(Scalar u) => u * dx;

    [Goal]
    protected Form Square(Scalar u) => u * u * dx;

    [Goal]
    protected Form OnBoundary(Scalar u) => u * ds;

    protected Form Equation(Scalar u, Scalar v) => (Conductivity * Dot(Grad(u), Grad(v)) - Source * v) * dx;
}

[Problem(Cell.Triangle)]
internal sealed partial class LinearPoisson : Poisson
{
    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Equation(u, v);
}

[Problem(Cell.Triangle)]
internal sealed partial class QuarticPoisson : Poisson
{
    [Residual]
    private Form F([Lagrange(4)] Scalar u, Scalar v) => Equation(u, v);
}

/// <summary>−u″ = eˣ. With both ends at zero, u = 1 + (e − 1) x − eˣ.</summary>
[Problem(Cell.Interval)]
internal sealed partial class QuarticLine
{
    [Residual]
    private Form F([Lagrange(4)] Scalar u, Scalar v) => (Dot(Grad(u), Grad(v)) - Exp(x) * v) * dx;

    [Goal]
    private Form Probe(Scalar u) => u * Dirac(0.3);
}

/// <summary>Its solution is sin(2πx + 1) sin πy.</summary>
[Problem(Cell.Triangle)]
internal sealed partial class PeriodicWave
{
    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) =>
        (Dot(Grad(u), Grad(v)) - 5 * Math.PI * Math.PI * Sin(2 * Math.PI * x + 1) * Sin(Math.PI * y) * v) * dx;

    [Goal]
    private Form FirstQuarter(Scalar u) => u * dx["quarter"];
}

/// <summary>−Δu = 4 with ∂u/∂n + u = 0. In the unit disc, u = 3 − r².</summary>
[Problem(Cell.Triangle)]
internal sealed partial class CooledPlate
{
    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => (Dot(Grad(u), Grad(v)) - 4 * v) * dx + u * v * ds;

    [Goal]
    private Form Total(Scalar u) => u * dx;
}

/// <summary>−u″ = f, with a unit load so narrow that the quadrature of the first meshes misses it.</summary>
[Problem(Cell.Interval)]
internal sealed partial class MissedLoad
{
    /// <summary>The integral of the solution, which is a hat of height a (1 − a) for a load at a.</summary>
    public const double Total = At * (1 - At) / 2;

    private const double At = 0.41;
    private const double Width = 2e-4;

    public static Mesh Mesh { get; } = Mesh.UnitInterval(2);

    public ScalarField Weight { get; set; } = new(1);

    public static MissedLoad Create()
    {
        var problem = new MissedLoad();
        problem.U.Fix(Region.Boundary, 0);
        return problem;
    }

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) =>
        (Dot(Grad(u), Grad(v)) - Exp(-Pow((x - At) / Width, 2)) / (Width * Math.Sqrt(Math.PI)) * v) * dx;

    [Goal]
    private Form Weighted(Scalar u) => Weight * u * dx;
}
