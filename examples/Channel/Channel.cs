using FormCompiler;
using static FormCompiler.Notation;

/// <summary>Stationary Navier-Stokes flow in Taylor-Hood elements, driven by a unit pressure at the inflow.</summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
sealed partial class Channel
{
    public const double ExactOutflux = 0.40863917;

    public Channel() => U.Fix("walls", (0, 0));

    /// <summary>A channel of 4 by 1, with a step on its floor.</summary>
    public static Sketch Domain =>
        Sketch.From((0, 0)).LineTo((4, 0), "walls").LineTo((4, 1), "outflow").LineTo((0, 1), "walls").Close("inflow")
        - Sketch.Rectangle((1.4, 0), (1.6, 0.5), boundary: "walls");

    public double Viscosity { get; set; } = 0.02;

    [Residual]
    Form F([Lagrange(2)] Vector u, [Lagrange(1)] Scalar p, Vector v, Scalar q) =>
        (Viscosity * Inner(Grad(u), Grad(v)) + Dot(Grad(u) * u, v) - p * Div(v) + Div(u) * q) * dx
        + Dot(Normal, v) * ds["inflow"];

    [Goal]
    Form Outflux(Vector u) => Dot(u, Normal) * ds["outflow"];
}
