using FormCompiler;
using static FormCompiler.Notation;

namespace Problems.Tests.Models;

[Problem(Cell.Triangle)]
internal sealed partial class Flow
{
    public double Viscosity { get; set; } = 1;

    public double Density { get; set; } = 1;

    public double Gravity { get; set; }

    [Residual]
    private Form F([Lagrange(2)] Vector u, [Lagrange(1)] Scalar p, Vector v, Scalar q) =>
        (
            Viscosity * Inner(Grad(u), Grad(v))
            + Density * (Dot(Grad(u) * u, v) + Gravity * v[1])
            - p * Div(v)
            + Div(u) * q
        ) * dx;

    [Goal]
    private Form Pressure(Scalar p) => p * dx;

    [Goal]
    private Form LeftPressure(Scalar p) => p * ds["left"];
}

/// <summary>Compressible neo-Hooke in plane strain, under a dead load on the right.</summary>
[Problem(Cell.Triangle)]
internal sealed partial class Rubber
{
    public double Shear { get; set; } = 1;

    public double Lame { get; set; } = 1.5;

    public double Load { get; set; }

    [Energy]
    private Form Potential([Lagrange(2)] Vector u)
    {
        var f = Identity + Grad(u);
        var volume = Log(Det(f));
        return (Shear * ((Inner(f, f) - 2) / 2 - volume) + Lame / 2 * volume * volume) * dx.Degree(4)
            + Load * u[1] * ds["right"];
    }

    [Goal]
    private Form Deflection(Vector u) => u[1] * ds["right"];
}

/// <summary>Joule heating of a metal that obeys the law of Wiedemann and Franz, κ = L σ T.</summary>
[Problem(Cell.Triangle)]
internal sealed partial class Thermistor
{
    public double Lorenz { get; set; } = 2.44e-8;

    /// <summary>σ T.</summary>
    public double Conductance { get; set; } = 1.7e10;

    [Residual]
    private Form F([Lagrange(2)] Scalar voltage, [Lagrange(2)] Scalar temperature, Scalar v, Scalar w) =>
        Conductance
        * (
            Dot(Grad(voltage), Grad(v)) / temperature
            + Lorenz * Dot(Grad(temperature), Grad(w))
            - Dot(Grad(voltage), Grad(voltage)) / temperature * w
        )
        * dx;
}

/// <summary>Equal-order Stokes elements, which are unstable.</summary>
[Problem(Cell.Triangle)]
internal sealed partial class EqualOrder
{
    [Residual]
    private Form F([Lagrange(1)] Vector u, [Lagrange(1)] Scalar pressure, Vector v, Scalar q) =>
        (Inner(Grad(u), Grad(v)) - pressure * Div(v) - Div(u) * q - y * v[0]) * dx;
}

[Problem(Cell.Triangle)]
internal sealed partial class Darcy
{
    public double Resistance { get; set; } = 1;

    public double Heterogeneity { get; set; }

    public double InletPressure { get; set; }

    public ScalarField Source { get; set; } = new(0);

    [Residual]
    private Form F([RaviartThomas(1)] Vector q, [DiscontinuousLagrange(0)] Scalar p, Vector r, Scalar s) =>
        (Resistance * (1 + Heterogeneity * x * y) * Dot(q, r) - p * Div(r) + (Div(q) - Source) * s) * dx
        + InletPressure * Dot(r, Normal) * ds["left"];

    [Goal]
    private Form Outflow(Vector q) => Dot(q, Normal) * ds["right"];

    [Goal]
    private Form Moment(Scalar p) => x * p * dx;
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class MooneyRivlin
{
    public double First { get; set; } = 0.4;

    public double Second { get; set; } = 0.1;

    public double Bulk { get; set; } = 10;

    [Energy]
    private Form Potential([Lagrange(2)] Vector u)
    {
        var f = Identity + Grad(u);
        var c = f.T * f;
        var j = Det(f);
        var invariant = (Tr(c) * Tr(c) - Tr(c * c)) / 2;
        return (
                First * (Pow(j, -2.0 / 3) * Tr(c) - 3)
                + Second * (Pow(j, -4.0 / 3) * invariant - 3)
                + Bulk / 2 * (j - 1) * (j - 1)
            ) * dx.Degree(4);
    }

    [Goal]
    private Form Volume(Vector u) => Det(Identity + Grad(u)) * dx;
}
