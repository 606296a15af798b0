using FormCompiler;
using static FormCompiler.Notation;

namespace Problems.Tests.Models;

/// <summary>−div(K ∇u) + b·∇u + c u = f, with the flux K ∇u·n = g·n wherever u is not fixed.</summary>
[Problem(Cell.Triangle)]
internal sealed partial class Transport
{
    public TensorField Conductivity { get; set; } = new(((1, 0), (0, 1)));

    public VectorField Velocity { get; set; } = new((0, 0));

    public VectorField Flux { get; set; } = new((0, 0));

    public ScalarField Source { get; set; } = new(0);

    public double Decay { get; set; }

    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) =>
        (Dot(Conductivity * Grad(u), Grad(v)) + (Dot(Velocity, Grad(u)) + Decay * u - Source) * v) * dx
        - Dot(Flux, Normal) * v * ds;

    [Goal]
    private Form Total(Scalar u) => u * dx;

    [Goal]
    private Form Divergences() => (Grad(Source)[0] + Div(Velocity) + Div(Conductivity)[1]) * dx;

    [Goal]
    private Form SourceSlope() => Dot(Grad(Source), Normal) * ds;

    [Goal]
    private Form SourceCurvature() => Div(Grad(Source)) * dx;
}

/// <summary>−k Δu = a + b (x − x₀)/L + c cos(π (x − x₀)/L), with the flux g on the right.</summary>
[Problem(Cell.Triangle)]
internal sealed partial class Poisson
{
    public double Conductivity { get; set; } = 1;

    public double Constant { get; set; }

    public double Slope { get; set; }

    public double Wave { get; set; }

    public double Flux { get; set; }

    public double Origin { get; set; }

    public double Length { get; set; } = 1;

    public double ProbeX { get; set; } = 0.5;

    public double ProbeY { get; set; } = 0.5;

    private Scalar Along => (x - Origin) / Length;

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) =>
        (Conductivity * Dot(Grad(u), Grad(v)) - (Constant + Slope * Along + Wave * Cos(Math.PI * Along)) * v) * dx
        - Flux * v * ds["right"];

    [Goal]
    private Form Mean(Scalar u) => u / (Length * Length) * dx;

    [Goal]
    private Form Right(Scalar u) => u / Length * ds["right"];

    [Goal]
    private Form Probe(Scalar u) => u * Dirac(ProbeX, ProbeY);

    [Goal]
    private Form Logarithm(Scalar u) => Log(u - 1) * dx;

    [Goal]
    private Form Core(Scalar u) => u * dx["core"];

    [Goal]
    private Form Roots() => (Sqrt(x * (1 - x)) + Sqrt(y * (1 - y))) * ds.Degree(30);

    [Goal]
    private Form Crossing() => Plus(Normal)[0] * dS["interface"];

    [Goal]
    private Form OnInterface(Scalar u) => u * dS["interface"];
}

internal enum Reaction
{
    Bratu,
    Boltzmann,
    Cubic,
    Logarithmic,
    Arrhenius,
    Saturating,
    Root,
    Obstacle,
    Bistable,
    Radiating,
}

/// <summary>−Δu + λ r(u / U) U = f.</summary>
[Problem(Cell.Triangle)]
internal sealed partial class Semilinear(Reaction law)
{
    public double Rate { get; set; } = 1;

    public double Source { get; set; }

    public double Unit { get; set; } = 1;

    public double Scale { get; set; } = 1;

    private Scalar Law(Scalar u) =>
        law switch
        {
            Reaction.Bratu => -Exp(u),
            Reaction.Boltzmann => Sinh(u),
            Reaction.Cubic => u * u * u,
            Reaction.Logarithmic => Log(u),
            Reaction.Arrhenius => Exp(-1 / u),
            Reaction.Saturating => u / (0.01 + Abs(u)),
            Reaction.Root => Sqrt(u),
            Reaction.Obstacle => Max(u - 1, 0),
            Reaction.Bistable => u * u * u - u,
            _ => Pow(u, 4),
        };

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) =>
        Scale * (Dot(Grad(u), Grad(v)) + (Rate * Unit * Law(u / Unit) - Source) * v) * dx;

    [Goal]
    private Form Total(Scalar u) => u * dx;
}

internal enum Density
{
    Area,
    Power,
    SquaredNorm,
}

/// <summary>Minimises ∫ W(∇u) − f u.</summary>
[Problem(Cell.Triangle)]
internal sealed partial class Membrane(Density density)
{
    public double Exponent { get; set; } = 2;

    public double Source { get; set; }

    private Scalar Stored(Vector slope) =>
        density switch
        {
            Density.Area => Sqrt(1 + Dot(slope, slope)),
            Density.Power => Pow(Dot(slope, slope), Exponent / 2) / Exponent,
            _ => 0.5 * Norm(slope) * Norm(slope),
        };

    [Energy]
    private Form Potential([Lagrange(1)] Scalar u) => (Stored(Grad(u)) - Source * u) * dx;

    [Goal]
    private Form Total(Scalar u) => u * dx;
}
