using FormCompiler;
using static FormCompiler.Notation;

namespace Problems.Tests.Curved;

/// <summary>
/// Problems on the unit disc or ball whose solutions vanish on the true boundary and nowhere near it, so that an error
/// in the geometry shows in the rate. The first goal is the squared error.
/// </summary>
internal abstract class ScalarBump
{
    private static Scalar Exact => (1 - Dot(Position, Position)) * Exp(x / 2);

    protected static Form Diffusion(Scalar u, Scalar v) => (Dot(Grad(u), Grad(v)) + Div(Grad(Exact)) * v) * dx;

    protected static Form InteriorPenalty(Scalar u, Scalar v)
    {
        var penalty = 2 * Pow(DegreeOf(u) + 1, 2) * FacetArea / CellVolume;
        return Diffusion(u, v)
            + (
                Avg(penalty) * Jump(u) * Jump(v)
                - Dot(Avg(Grad(u)), Jump(v, Normal))
                - Dot(Jump(u, Normal), Avg(Grad(v)))
            ) * dS
            + (penalty * u * v - Dot(Grad(u), Normal) * v - u * Dot(Grad(v), Normal)) * ds;
    }

    [Goal]
    protected Form SquaredError(Scalar u) => Pow(u - Exact, 2) * dx;

    [Goal]
    protected Form Moment(Scalar u) => u * Exp(-x / 2) * dx;
}

internal abstract class VectorBump
{
    private static Vector Exact => (1 - Dot(Position, Position)) * Grad(Exp(x / 2) + y);

    protected static Form GradDiv(Vector u, Vector v) => (Div(u) * Div(v) + Dot(u - Exact + Grad(Div(Exact)), v)) * dx;

    protected static Form CurlCurl(Vector u, Vector v) =>
        (Dot(Curl(u), Curl(v)) + Dot(u - Exact - Curl(Curl(Exact)), v)) * dx;

    [Goal]
    protected Form SquaredError(Vector u) => Dot(u - Exact, u - Exact) * dx;

    [Goal]
    protected Form Moment(Vector u) => u[1] * dx;
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class LagrangeDisc : ScalarBump
{
    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Diffusion(u, v);
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class DiscontinuousLagrangeDisc : ScalarBump
{
    [Residual]
    private Form F([DiscontinuousLagrange(1)] Scalar u, Scalar v) => InteriorPenalty(u, v);
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class RaviartThomasDisc : VectorBump
{
    [Residual]
    private Form F([RaviartThomas(1)] Vector u, Vector v) => GradDiv(u, v);
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class BrezziDouglasMariniDisc : VectorBump
{
    [Residual]
    private Form F([BrezziDouglasMarini(1)] Vector u, Vector v) => GradDiv(u, v);
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class NedelecDisc : VectorBump
{
    [Residual]
    private Form F([Nedelec(1)] Vector u, Vector v) => CurlCurl(u, v);
}

[Problem(Cell.Tetrahedron, AdaptDegree = true)]
internal sealed partial class LagrangeBall : ScalarBump
{
    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Diffusion(u, v);
}

[Problem(Cell.Tetrahedron, AdaptDegree = true)]
internal sealed partial class DiscontinuousLagrangeBall : ScalarBump
{
    [Residual]
    private Form F([DiscontinuousLagrange(1)] Scalar u, Scalar v) => InteriorPenalty(u, v);
}

[Problem(Cell.Tetrahedron, AdaptDegree = true)]
internal sealed partial class RaviartThomasBall : VectorBump
{
    [Residual]
    private Form F([RaviartThomas(1)] Vector u, Vector v) => GradDiv(u, v);
}

[Problem(Cell.Tetrahedron, AdaptDegree = true)]
internal sealed partial class BrezziDouglasMariniBall : VectorBump
{
    [Residual]
    private Form F([BrezziDouglasMarini(1)] Vector u, Vector v) => GradDiv(u, v);
}

[Problem(Cell.Tetrahedron, AdaptDegree = true)]
internal sealed partial class NedelecBall : VectorBump
{
    [Residual]
    private Form F([Nedelec(1)] Vector u, Vector v) => CurlCurl(u, v);
}
