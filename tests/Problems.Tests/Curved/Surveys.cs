using FormCompiler;
using static FormCompiler.Notation;

namespace Problems.Tests.Curved;

/// <summary>Projects r², and measures it and the geometry with everything that a curved cell changes.</summary>
internal abstract class Survey
{
    public ScalarField Given { get; set; } = new(_ => 0);

    protected static Form Projection(Scalar u, Scalar v) => (u - Dot(Position, Position)) * v * dx;

    [Goal]
    protected Form Volume() => 1 * dx;

    [Goal]
    protected Form Curvature() => Div(Normal) * ds;

    [Goal]
    protected Form Flux() => Dot(Position, Normal) * ds;

    [Goal]
    protected Form Cells() => 1 / CellVolume * dx;

    [Goal]
    protected Form Facets() => 1 / FacetArea * ds;

    [Goal]
    protected Form Diameters() => CellDiameter / CellVolume * dx;

    [Goal]
    protected Form HessianError(Scalar u) => Inner(Grad(Grad(u)) - 2 * Identity, Grad(Grad(u)) - 2 * Identity) * dx;

    [Goal]
    protected Form GivenLaplacian(Scalar u) => Pow(Div(Grad(Given - u)), 2) * dx;

    [Goal]
    protected Form GivenError(Scalar u) => Pow(Given - u, 2) * dx;
}

[Problem(Cell.Triangle)]
internal sealed partial class PlaneSurvey : Survey
{
    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Projection(u, v);
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class SolidSurvey : Survey
{
    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Projection(u, v);
}

/// <summary>A simply supported plate, whose answer on polygons is wrong however fine they are.</summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class SupportedPlate
{
    private static Tensor Moment(Scalar w) => 0.7 * Grad(Grad(w)) + 0.3 * Div(Grad(w)) * Identity;

    private static Scalar Bending(Scalar w) => Avg(Dot(Normal, Moment(w) * Normal));

    private static Scalar Kink(Scalar w) => Jump(Grad(w), Normal);

    [Residual]
    private Form F([Lagrange(3)] Scalar w, Scalar v) =>
        (Inner(Moment(w), Grad(Grad(v))) - v) * dx
        + (
            10 * DegreeOf(w) * DegreeOf(v) / Avg(CellDiameter) * Kink(w) * Kink(v)
            - Bending(w) * Kink(v)
            - Bending(v) * Kink(w)
        ) * dS;

    [Goal]
    private Form Volume(Scalar w) => w * dx;
}

/// <summary>Diffusion with a free constant or with conditions, in one or two materials.</summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class RoundDiffusion
{
    public ScalarField Conductivity { get; set; } = new(_ => 1);

    public ScalarField Source { get; set; } = new(_ => 0);

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => (Conductivity * Dot(Grad(u), Grad(v)) - Source * v) * dx;

    [Goal]
    private Form Total(Scalar u) => u * dx;

    [Goal]
    private Form AtRim(Scalar u) => u * Dirac(0.6, 0.8);
}
