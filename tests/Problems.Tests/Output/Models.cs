using FormCompiler;
using static FormCompiler.Notation;

namespace Problems.Tests.Output;

// Files/version-1.solution holds a solution of AllFamilies. Keep that class's name, unknowns and parameters as they are.

/// <summary>Projects into each kind of element a function that it holds exactly.</summary>
[Problem(Cell.Triangle)]
internal sealed partial class AllFamilies
{
    public double Level { get; set; } = 2.5;

    [Residual]
    private Form F(
        [Lagrange(3)] Scalar u,
        [DiscontinuousLagrange(1)] Scalar d,
        [DiscontinuousLagrange(0)] Vector c,
        [RaviartThomas(2)] Vector q,
        [BrezziDouglasMarini(1)] Tensor s,
        [Nedelec(2)] Vector e,
        [Real] Scalar r,
        Scalar tu,
        Scalar td,
        Vector tc,
        Vector tq,
        Tensor ts,
        Vector te,
        Scalar tr
    ) =>
        (
            (u - x * x * y - y) * tu
            + (d - y) * td
            + Dot(c - Vec(x, y), tc)
            + Dot(q - Vec(x * x + y, x * y), tq)
            + Inner(s - Mat(Vec(x, 2 * y), Vec(3, x - y)), ts)
            + Dot(e - Vec(1 - y * y, x * y), te)
            + (r - Level) * tr
        ) * dx
        - td * dx["west"];
}

/// <summary>The same on tetrahedra, for the elements whose mapping depends on the cell.</summary>
[Problem(Cell.Tetrahedron)]
internal sealed partial class SolidFamilies
{
    [Residual]
    private Form F([RaviartThomas(1)] Tensor s, [Nedelec(2)] Vector e, Tensor ts, Vector te) =>
        (
            Inner(s - Mat(Vec(x, y, z), Vec(1, 2, 3), Vec(4 - x, 5 - y, 6 - z)), ts)
            + Dot(e - Vec(z - y * y, x * y, x), te)
        ) * dx;
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class SolidQuartic
{
    [Residual]
    private Form F([Lagrange(4)] Scalar u, Scalar v) => (u - x * x * y * z - y * z * z - x) * v * dx;

    [Goal]
    private Form Total(Scalar u) => u * dx;
}

[Problem(Cell.Interval)]
internal sealed partial class LineCubic
{
    [Residual]
    private Form F([Lagrange(3)] Scalar u, Scalar v) => (u - x * x * x + x) * v * dx;

    [Goal]
    private Form Total(Scalar u) => u * dx;
}

[Problem(Cell.Triangle)]
internal sealed partial class Membrane
{
    public double Load { get; set; } = 1;

    /// <summary>One that is held on the whole boundary.</summary>
    public static Membrane Clamped(double load = 1)
    {
        var membrane = new Membrane { Load = load };
        membrane.U.Fix(Region.Boundary, 0);
        return membrane;
    }

    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => (Dot(Grad(u), Grad(v)) - Load * v) * dx;

    [Goal]
    private Form Volume(Scalar u) => u * dx;
}

internal static class Samples
{
    public const string AwkwardName = "=<b>\"é\" & 'x', </script>";

    /// <summary>The unit interval, square or cube, with cell regions that overlap and leave cells out, an interface, and facets in two regions.</summary>
    public static Mesh Regions(int dimension) =>
        (
            dimension switch
            {
                1 => Mesh.UnitInterval(4),
                2 => Mesh.UnitSquare(4, 2),
                _ => Mesh.UnitCube(4, 1, 1),
            }
        )
            .WithCellRegion("west", p => p.X < 0.5)
            .WithCellRegion(AwkwardName, p => p.X is > 0.25 and < 0.75)
            .WithCellRegion(70, p => p.X < 0.25)
            .WithFacetRegion("inner wall", p => p.X == 0.5)
            .WithFacetRegion("ends", p => p.X is 0 or 1);

    /// <summary>A run whose goal and one region have the awkward name.</summary>
    public static AdaptiveResult Run(double tolerance, AdaptiveOptions? options = null)
    {
        var membrane = Membrane.Clamped();
        return membrane.Solve(Regions(2), membrane.Goals.Volume.Named(AwkwardName), tolerance, options);
    }
}
