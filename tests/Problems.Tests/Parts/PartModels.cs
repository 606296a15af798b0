using static FormCompiler.Notation;

namespace FormCompiler.PartTests;

/// <summary>Plane stress with a Young's modulus of 1 and a Poisson's ratio of 1/4.</summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Panel
{
    public double Pull { get; set; }

    public double Weight { get; set; }

    public double Shift { get; set; }

    public double Friction { get; set; }

    public VectorField Traction { get; set; } = new((0, 0));

    public static Panel Loaded(double pull, params Region[] regions)
    {
        var panel = new Panel { Pull = pull };
        panel.BindRegion("loaded", regions);
        return panel;
    }

    [Output]
    private static Tensor Stress(Vector u) => (0.8 * Sym(Grad(u))) + (0.8 / 3 * Div(u) * Identity);

    [Output]
    private static Scalar VonMises(Vector u) => Sqrt(Pow(Tr(Stress(u)), 2) - 3 * Det(Stress(u)));

    [Output]
    private static Vector InSpace(Vector u) => Vec(u[0], u[1], x);

    [Output]
    private Scalar Opening() => Shift * Shift;

    [Output]
    private Vector Slide() => Shift * Vec(1 + y, 0);

    [Residual]
    private Form F([Lagrange(2)] Vector u, Vector v) =>
        (Inner(Stress(u), Grad(v)) + Weight * v[1]) * dx + Friction * Dot(u, v) * ds
        == Dot(Pull * Normal + Traction, v) * ds["loaded"];
}

/// <summary>A solid with a Young's modulus of 1 and a Poisson's ratio of 1/4.</summary>
[Problem(Cell.Tetrahedron, AdaptDegree = true)]
internal sealed partial class Solid
{
    public double Pull { get; set; }

    public double Weight { get; set; }

    [Output]
    private static Tensor Stress(Vector u) => (0.8 * Sym(Grad(u))) + (0.4 * Div(u) * Identity);

    [Output]
    private static Scalar VonMises(Vector u) => Math.Sqrt(1.5) * Norm(Dev(Stress(u)));

    [Residual]
    private Form F([Lagrange(2)] Vector u, Vector v) =>
        (Inner(Stress(u), Grad(v)) + Weight * v[2]) * dx == Pull * Dot(Normal, v) * ds["loaded"];
}

/// <summary>−div(k (1 + a u²) ∇u) = f + a point source.</summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Conduction
{
    public ScalarField Conductivity { get; set; } = new(1);

    public ScalarField Source { get; set; } = new(0);

    public double Nonlinearity { get; set; }

    public double Hot { get; set; }

    public double Spot { get; set; }

    [Output]
    private Vector Flux(Scalar u) => -Conductivity * Grad(u);

    [Output]
    private Scalar Furnace() => Hot * Hot;

    [Output]
    private static Scalar Melted(Scalar u) => u > 0.5 ? 1 : 0;

    [Output]
    private static Scalar Curvature(Scalar u) => Div(Grad(u));

    [Output]
    private static Scalar Spike(Scalar u) => u + Exp(-1e4 * (Pow(x - 0.31, 2) + Pow(y - 0.57, 2)));

    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) =>
        (Conductivity * (1 + Nonlinearity * u * u) * Dot(Grad(u), Grad(v)) - Source * v) * dx
        == Spot * v * Dirac(0.5, 0.5);
}

/// <summary>
/// A potential in one region, which leaks through its border into a temperature that lives everywhere.
/// </summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Leak
{
    [Output]
    private static Scalar Product(Scalar phi, Scalar t) => phi * t;

    [Residual]
    private Form F([Lagrange(1, On = "inner")] Scalar phi, [Lagrange(1)] Scalar t, Scalar w, Scalar v) =>
        (Dot(Grad(phi), Grad(w)) + Dot(Grad(t), Grad(v))) * dx + (phi - t) * (w - v) * dS["border"];
}

/// <summary>Flow in one region of a mesh, with a pressure that is free up to a constant there.</summary>
[Problem(Cell.Triangle)]
internal sealed partial class Pocket
{
    [Residual]
    private Form F([Lagrange(2, On = "fluid")] Vector u, [Lagrange(1, On = "fluid")] Scalar p, Vector v, Scalar q) =>
        (Inner(Grad(u), Grad(v)) - p * Div(v) - q * Div(u) - v[0]) * dx;
}

[Problem(Cell.Triangle)]
internal sealed partial class Seep
{
    public double Inflow { get; set; } = 1;

    [Output]
    private Scalar Outflow() => -Inflow;

    [Residual]
    private Form F(
        [RaviartThomas(2, On = "soil")] Vector q,
        [DiscontinuousLagrange(1, On = "soil")] Scalar p,
        Vector w,
        Scalar v
    ) => (Dot(q, w) - p * Div(w) - Div(q) * v) * dx;
}

[Problem(Cell.Triangle)]
internal sealed partial class Balloon
{
    public double Pull { get; set; }

    public double Twist { get; set; }

    [Energy]
    private Form Total([Lagrange(2)] Vector u)
    {
        var strain = Sym(Grad(u)) + Grad(u).T * Grad(u) / 2;
        return Inner(strain, strain) / 2 * dx - Normal[0] * (Pull * u[0] + Twist * u[1]) * ds;
    }
}

[Problem(Cell.Interval)]
internal sealed partial class Wire
{
    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => (Dot(Grad(u), Grad(v)) - v) * dx;
}

internal static class Turned
{
    public static Point By(double angle, Point point) =>
        (Math.Cos(angle) * point.X - Math.Sin(angle) * point.Y, Math.Sin(angle) * point.X + Math.Cos(angle) * point.Y);

    /// <summary>A strip 2 long and 1 wide, turned about the origin.</summary>
    public static Mesh Strip(double angle) =>
        Sketch
            .From((0, 0))
            .LineTo(By(angle, (2, 0)), "bottom")
            .LineTo(By(angle, (2, 1)), "right")
            .LineTo(By(angle, (0, 1)), "top")
            .Close("left")
            .ToMesh(0.5);
}
