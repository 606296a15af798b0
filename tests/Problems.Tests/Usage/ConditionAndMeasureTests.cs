using FormCompiler;
using Problems.Tests.Models;
using static FormCompiler.Notation;

namespace Problems.Tests.Usage;

/// <summary>Where essential conditions hold, and what the measures integrate over.</summary>
internal sealed partial class ConditionAndMeasureTests
{
    private static readonly Mesh Square = SampleMeshes.Shuffled(2, 4);

    [Test]
    public void RollersFixOneComponent()
    {
        // With no Lamé constant, stretching leaves the width as it is, and the stress is μ (λ − 1/λ).
        var problem = new Rubber { Lame = 0 };
        problem.U[0].Fix("left", 0);
        problem.U[0].Fix("right", 1);
        problem.U[1].Fix("bottom", 0.25);
        var solution = problem.Solve(Square);
        var u = solution[problem.U].At(0.3, 0.8);
        Assert.That(u.X, Is.EqualTo(0.3).Within(1e-12));
        Assert.That(u.Y, Is.EqualTo(0.25).Within(1e-12));
        Assert.That(solution.Evaluate(problem.U[0].Reaction("right")), Is.EqualTo(1.5).Within(1e-12));
    }

    [Test]
    public void TheLaterConditionHoldsWhereTwoMeet()
    {
        var problem = new Poisson();
        problem.U.Fix("left", 1);
        problem.U.Fix("bottom", 2);
        Assert.That(problem.Solve(Square)[problem.U].At(0, 0), Is.EqualTo(2).Within(1e-14));
        problem.U.Fix("left", 3);
        Assert.That(problem.Solve(Square)[problem.U].At(0, 0), Is.EqualTo(3).Within(1e-14));
    }

    [Test]
    public void PointsOfAStraightBoundaryLieExactlyOnIt()
    {
        var mesh = SampleMeshes.Shuffled(2, 7, jitter: 0.3);
        var problem = new Poisson();
        Assert.That(problem.Solve(mesh).Evaluate(problem.Goals.Roots), Is.EqualTo(Math.PI / 2).Within(1e-4));

        static double OnBoundary(Point point) => point.X is 0 or 1 || point.Y is 0 or 1 ? 1 : double.NaN;
        var transport = new Transport { Flux = new(point => (OnBoundary(point) * point.X * point.Y, 0)) };
        transport.U.Fix("left", OnBoundary);
        Assert.That(transport.Solve(mesh, transport.Goals.Total, 1e-3).Value, Is.EqualTo(1.25).Within(1e-3));
    }

    [Test]
    public void AnInterfaceCanBeFixed()
    {
        var problem = new Poisson { Flux = 2 };
        problem.U.Fix("interface", 1);
        var solution = problem.Solve(Square.WithFacetRegion("interface", point => point.X == 0.25));
        Assert.That(solution[problem.U].At(0, 0.3), Is.EqualTo(1).Within(1e-13));
        Assert.That(solution[problem.U].At(1, 0.3), Is.EqualTo(2.5).Within(1e-13));
        Assert.That(solution.Evaluate(problem.Goals.OnInterface), Is.EqualTo(1).Within(1e-13));
    }

    [Test]
    public void ThePlusSideIsInTheLaterRegionOrElseToTheLeft()
    {
        var problem = new Poisson();
        var noRegions = Square.WithFacetRegion("interface", point => point.X == 0.5);
        var eastLast = noRegions.WithCellRegion("east", point => point.X > 0.5);
        var westLast = eastLast.WithCellRegion("west", point => point.X < 0.5);
        Assert.That(Crossing(noRegions), Is.EqualTo(1).Within(1e-14));
        Assert.That(Crossing(eastLast), Is.EqualTo(-1).Within(1e-14));
        Assert.That(Crossing(westLast), Is.EqualTo(1).Within(1e-14));

        double Crossing(Mesh mesh) =>
            problem.Solve(mesh.Refine(point => point.Y > 0.7)).Evaluate(problem.Goals.Crossing);
    }

    [TestCase(0.5, 0.25)]
    [TestCase(0.5, 0.3)]
    [TestCase(0.6, 0.6)]
    [TestCase(0.61, 0.37)]
    [TestCase(1, 0.1)]
    [TestCase(1, 1)]
    public void APointSourceCountsOnceWhereverItLies(double x, double y)
    {
        var problem = new PointSource { X = x, Y = y };
        var solution = problem.Solve(Square);
        Assert.That(solution.Evaluate(problem.Goals.Total), Is.EqualTo(1).Within(1e-12));
        Assert.That(solution.Evaluate(problem.Goals.Moment), Is.EqualTo(x * y).Within(1e-12));
        Assert.That(solution.Evaluate(problem.Goals.Probe), Is.EqualTo(solution[problem.U].At(x, y)).Within(1e-10));
    }

    [Test]
    public void AnotherSolverCanDoTheWork()
    {
        var problem = new Semilinear(Reaction.Bratu) { Rate = 2 };
        problem.U.Fix("left", point => -point.Y);
        problem.U.Fix("right", 0);
        var system = problem.Discretise(Square);
        var u = system.InitialGuess().Multiply(0);
        for (var iteration = 0; iteration < 6; iteration++)
        {
            u -= system.Jacobian(u).Solve(system.Residual(u));
        }

        Assert.That(u.ToArray(), Is.EqualTo(system.CoefficientsOf(problem.Solve(Square)).ToArray()).Within(1e-12));
        Assert.That(system.FixedDofs.Count, Is.EqualTo(10));
        Assert.That(system.DofsOf(problem.U).Count, Is.EqualTo(25));
    }

    [Problem(Cell.Triangle)]
    private sealed partial class PointSource
    {
        public double X { get; init; }

        public double Y { get; init; }

        [Residual]
        private Form F([Lagrange(2)] Scalar u, Scalar v) => u * v * dx == v * Dirac(X, Y);

        [Goal]
        private Form Total(Scalar u) => u * dx;

        [Goal]
        private Form Moment(Scalar u) => x * y * u * dx;

        [Goal]
        private Form Probe(Scalar u) => u * Dirac(X, Y);
    }
}
