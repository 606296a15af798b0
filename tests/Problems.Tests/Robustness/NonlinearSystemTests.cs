using FormCompiler;
using Problems.Tests.Models;
using static FormCompiler.Notation;

namespace Problems.Tests.Robustness;

internal sealed partial class NonlinearSystemTests
{
    [TestCase(1.5, 0.01)]
    [TestCase(1.5, 0.1)]
    [TestCase(500, 0.02)]
    public void ASlenderCantileverBendsFarUnderItsLoad(double lame, double load)
    {
        var problem = new Rubber { Lame = lame, Load = load };
        var mesh = Mesh.Rectangle((0, 0), (10, 1), 20, 2);
        problem.U.Fix("left", (0, 0));
        var stepped = problem
            .Solve(mesh, new SolveOptions { Continuation = new(nameof(problem.Load), From: 1e-4) })
            .Evaluate(problem.Goals.Deflection);
        Assert.That(stepped, Is.LessThan(-5));
        Assert.That(problem.Solve(mesh).Evaluate(problem.Goals.Deflection), Is.EqualTo(stepped).Within(1e-8));
    }

    [TestCase(4, 0)]
    [TestCase(-0.3, 0)]
    [TestCase(0, 1.5)]
    public void ABlockFollowsALargeDisplacement(double stretch, double shear)
    {
        var problem = new Rubber { Lame = 20 };
        problem.U.Fix("left", (0, 0));
        problem.U.Fix("right", (stretch, shear));
        var centre = NewtonTests.AssertSolves(problem, Mesh.UnitSquare(6, 6))[problem.U].At(0.5, 0.5);
        Assert.That(new[] { centre.X, centre.Y }, Is.EqualTo(new[] { stretch / 2, shear / 2 }).Within(1e-9));
    }

    [Test]
    public void ABarIsTwistedByAQuarterTurn()
    {
        var problem = new MooneyRivlin();
        problem.U.Fix("left", (0, 0, 0));
        problem.U.Fix("right", point => (0, -point.Z - point.Y, point.Y - point.Z));
        var corner = problem.Solve(Mesh.Box((0, -0.5, -0.5), (3, 0.5, 0.5), 4, 2, 2))[problem.U].At(1.5, 0.5, 0);
        Assert.That(Math.Atan2(corner.Z, 0.5 + corner.Y), Is.EqualTo(Math.PI / 4).Within(0.05));
    }

    [TestCase(false)]
    [TestCase(true)]
    public void TheCavityAtReynolds1000MatchesGhia(bool byContinuation)
    {
        var problem = new Flow { Viscosity = 1e-3 };
        problem.U.Fix("top", (1, 0));
        problem.U.Fix(["left", "right", "bottom"], (0, 0));
        var mesh = Mesh.UnitSquare(16, 16).Refine(point => point.Y == 1).Refine(point => point.Y == 1);
        var solution = problem.Solve(
            mesh,
            new SolveOptions { Continuation = byContinuation ? new(nameof(problem.Viscosity), From: 0.1) : null }
        );
        Assert.That(solution[problem.U].At(0.5, 0.1719).X, Is.EqualTo(-0.383).Within(0.04));
    }

    [TestCase(0.5)]
    [TestCase(2)]
    public void APowerLawFluidStartsFromRest(double index)
    {
        var problem = new PowerLaw { Index = index };
        problem.U.Fix(Region.Boundary, (0, 0));
        var speed = problem
            .Solve(Mesh.UnitSquare(3, 12).WithPeriodicBoundary("left", "right"))[problem.U]
            .At(0.4, 0.5)
            .X;
        Assert.That(speed, Is.EqualTo(Math.Pow(0.5, 1 + 1 / index) / (1 + 1 / index)).Within(1).Percent);
    }

    [Test]
    public void AnIncompressibleBlockIsStretchedThreefold()
    {
        var problem = new Incompressible();
        problem.U.Fix("left", (0, 0));
        problem.U.Fix("right", (2, 0));
        var narrowing = NewtonTests
            .AssertSolves(problem, Mesh.Rectangle((0, 0), (1, 0.25), 12, 3))[problem.U]
            .At(0.5, 0)
            .Y;
        Assert.That(narrowing, Is.EqualTo(0.125 * 2 / 3).Within(10).Percent);
    }

    [Problem(Cell.Triangle)]
    private sealed partial class PowerLaw
    {
        public double Index { get; init; }

        [Residual]
        private Form F([Lagrange(2)] Vector u, [Lagrange(1)] Scalar p, Vector v, Scalar q)
        {
            var rate = Sym(Grad(u));
            return (
                    2 * Pow(2 * Inner(rate, rate), (Index - 1) / 2) * Inner(rate, Grad(v))
                    - p * Div(v)
                    - q * Div(u)
                    - v[0]
                ) * dx;
        }
    }

    [Problem(Cell.Triangle)]
    private sealed partial class Incompressible
    {
        [Energy]
        private Form Potential([Lagrange(2)] Vector u, [Lagrange(1)] Scalar p) =>
            (Pow(Norm(Identity + Grad(u)), 2) / 2 - p * (Det(Identity + Grad(u)) - 1)) * dx;
    }
}
