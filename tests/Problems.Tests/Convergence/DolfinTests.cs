using FormCompiler;
using Problems.Tests.Models;
using static FormCompiler.Notation;

namespace Problems.Tests.Convergence;

/// <summary>Discrete values that legacy DOLFIN 2019.2 computes with the same meshes and elements.</summary>
internal sealed partial class DolfinTests
{
    // DOLFIN with Newton's method run to a residual of 2e-16. One step earlier, where its default rule stops, it has
    // −0.2091433098.
    [Test]
    public void LidDrivenCavity()
    {
        var cavity = new Models.Flow { Viscosity = 0.01 };
        cavity.U.Fix("top", (1, 0));
        cavity.U.Fix(["left", "right", "bottom"], (0, 0));
        Assert.That(
            cavity.Solve(Mesh.UnitSquare(48, 48))[cavity.U].At(0.5, 0.5)[0],
            Is.EqualTo(-0.20914336490149335).Within(1e-11)
        );
    }

    [Test]
    public void NonlinearPoissonMatches()
    {
        var problem = new NonlinearPoisson();
        problem.U.Fix("left", 0);
        var level = problem
            .Solve(Mesh.UnitSquare(4, 4), problem.Goals.M, 1, new AdaptiveOptions { Dual = DualMethod.Extrapolated })
            .Levels[0];
        Assert.That(level.Value, Is.EqualTo(0.3121593765036589).Within(1e-10));
        Assert.That(level.ErrorEstimate, Is.EqualTo(0.005065).Within(2e-4));
    }

    [Test]
    public void ALayerMatches()
    {
        var problem = new Layer();
        problem.U.Fix(Region.Boundary, 0);
        AssertGoal(problem, Mesh.UnitInterval(8), 0.48498470318684106);
    }

    [Test]
    public void ConvectionMatches()
    {
        var problem = new Convection();
        problem.U.Fix(["bottom", "right"], point => 4 * point.X * (1 - point.X));
        AssertGoal(problem, Mesh.UnitSquare(8, 8), 0.20049965821751176);
    }

    [Test]
    public void DarcyFlowMatches()
    {
        var problem = new Darcy { Heterogeneity = 10, InletPressure = 1 };
        problem.Q.Fix(["bottom", "top"], (0, 0));
        AssertGoal(problem, Mesh.UnitSquare(4, 4), 0.35035291099717375);
    }

    [Test]
    public void MaxwellMatches()
    {
        var problem = new Maxwell();
        problem.E.Fix(Region.Boundary, (0, 0, 0));
        AssertGoal(problem, Mesh.UnitCube(3, 3, 3), 0.029988378041122473);
    }

    [Test]
    public void InteriorPenaltyMatches() =>
        AssertGoal(new InteriorPenalty(), Mesh.UnitSquare(4, 4), 0.03127403190199793);

    [Test]
    public void AMultiplierForTheMeanMatches() =>
        AssertGoal(new PureNeumann(), Mesh.UnitSquare(4, 4), 0.14939821387539393);

    // These two differ from DOLFIN in their quadrature.
    [Test]
    public void WeakSymmetryMatches() => AssertGoal(new Elasticity(), Mesh.UnitSquare(4, 4), -0.1406081758, 3e-5);

    [Test]
    public void ACantileverMatches()
    {
        var problem = new Rubber { Load = 0.01 };
        problem.U.Fix("left", (0, 0));
        AssertGoal(problem, Mesh.Rectangle((0, 0), (4, 1), 8, 2), -0.8869989778021865, 1e-6);
    }

    private static void AssertGoal(IProblem problem, Mesh mesh, double expected, double tolerance = 1e-10) =>
        Assert.That(problem.Solve(mesh).Evaluate(problem.State.Goal(0)), Is.EqualTo(expected).Within(tolerance));

    [Problem(Cell.Triangle)]
    private sealed partial class NonlinearPoisson
    {
        [Residual]
        private Form F([Lagrange(1)] Scalar u, Scalar v) => Inner((1 + u * u) * Grad(u), Grad(v)) * dx == v * dx;

        [Goal]
        private Form M(Scalar u) => u * dx;
    }

    [Problem(Cell.Interval)]
    private sealed partial class Layer
    {
        [Residual]
        private Form F([Lagrange(1)] Scalar u, Scalar v) => (0.02 * Dx(u, 0) * Dx(v, 0) + Dx(u, 0) * v - v) * dx;

        [Goal]
        private Form M(Scalar u) => u * dx;
    }

    [Problem(Cell.Triangle)]
    private sealed partial class Convection
    {
        [Residual]
        private Form F([Lagrange(2)] Scalar u, Scalar v) =>
            (0.02 * Dot(Grad(u), Grad(v)) + (Dot(Perp(Position), Grad(u)) + Pow(u, 3)) * v) * dx;

        [Goal]
        private Form M(Scalar u) => u * u * dx;
    }

    [Problem(Cell.Tetrahedron)]
    private sealed partial class Maxwell
    {
        private static Vector Exact => Vec(Bump(y) * Bump(z), y * Bump(x) * Bump(z), Bump(x) * Bump(y));

        private static Scalar Bump(Scalar t) => t * (1 - t);

        [Residual]
        private Form F([Nedelec(1)] Vector e, Vector v) =>
            (Dot(Curl(e), Curl(v)) + Dot(e - Curl(Curl(Exact)) - Exact, v)) * dx;

        [Goal]
        private Form M(Vector e) => (e[0] + x * e[1]) * dx;
    }

    [Problem(Cell.Triangle)]
    private sealed partial class InteriorPenalty
    {
        [Residual]
        private Form F([DiscontinuousLagrange(1)] Scalar u, Scalar v) =>
            (Dot(Grad(u), Grad(v)) - v) * dx
            + (
                20 / Avg(CellDiameter) * Jump(u) * Jump(v)
                - Dot(Avg(Grad(u)), Jump(v, Normal))
                - Dot(Jump(u, Normal), Avg(Grad(v)))
            ) * dS
            + (20 / CellDiameter * u * v - Dot(v * Grad(u) + u * Grad(v), Normal)) * ds;

        [Goal]
        private Form M(Scalar u) => u * dx;
    }

    [Problem(Cell.Triangle)]
    private sealed partial class PureNeumann
    {
        [Residual]
        private Form F([Lagrange(1)] Scalar u, [Real] Scalar c, Scalar v, Scalar d) =>
            (Dot(Grad(u), Grad(v)) + c * v + u * d - 12 * x * y * y * v) * dx;

        [Goal]
        private Form M(Scalar u) => y * u * ds["right"];
    }

    [Problem(Cell.Triangle)]
    private sealed partial class Elasticity
    {
        private static Vector Exact => Vec(x * y * Sin(Math.PI * y), 0);

        private static Scalar Asymmetry(Tensor s) => s[1, 0] - s[0, 1];

        [Residual]
        private Form F(
            [BrezziDouglasMarini(1)] Tensor s,
            [DiscontinuousLagrange(0)] Vector u,
            [Lagrange(1)] Scalar g,
            Tensor t,
            Vector v,
            Scalar h
        ) =>
            (
                Inner(s - 50.0 / 101 * Tr(s) * Identity, t) / 2
                + Dot(Div(s), v)
                + Dot(u, Div(t))
                + Asymmetry(s) * h
                + g * Asymmetry(t)
            ) * dx
            == Dot(Div(2 * Sym(Grad(Exact)) + 100 * Div(Exact) * Identity), v) * dx + Dot(Exact, t * Normal) * ds;

        [Goal]
        private Form M(Tensor s) => (s * Normal)[1] * y * (y - 1) * ds["right"];
    }
}
