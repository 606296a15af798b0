using FormCompiler;
using Problems.Tests.Models;

namespace Problems.Tests.Robustness;

internal sealed class FreeConstantTests
{
    private static readonly Mesh Irregular = SampleMeshes.Shuffled(2, 5, jitter: 0.25);

    // The values on the right of the solutions with zero mean.
    [TestCase(-1, 0, 0, 1, 1.0 / 3)]
    [TestCase(-1, 2, 0, 0, 1.0 / 12)]
    [TestCase(0, 0, 1, 0, -1 / (Math.PI * Math.PI))]
    public void BalancedNeumannDataGivesTheSolutionOfZeroMean(
        double constant,
        double slope,
        double wave,
        double flux,
        double right
    )
    {
        var problem = new Poisson
        {
            Constant = constant,
            Slope = slope,
            Wave = wave,
            Flux = flux,
        };
        foreach (var dual in Enum.GetValues<DualMethod>())
        {
            var result = problem.Solve(Irregular, problem.Goals.Right, 3e-4, new AdaptiveOptions { Dual = dual });
            Assert.That(result.Converged);
            Assert.That(
                result.Value,
                Is.EqualTo(right).Within(dual == DualMethod.Enriched ? result.FiniteBound() : 1e-3)
            );
            Assert.That(result.Solution.Evaluate(problem.Goals.Mean), Is.Zero.Within(1e-14));
        }
    }

    [TestCase(1)]
    [TestCase(3)]
    [TestCase(12)]
    public void TranscendentalDataBalancesOnAnyMesh(int divisions)
    {
        static double Exact(Point point) => Math.Exp(2 * point.X) * Math.Cos(point.Y);
        var problem = new Transport
        {
            Source = new(point => -3 * Exact(point)),
            Flux = new(point => (2 * Exact(point), -Math.Exp(2 * point.X) * Math.Sin(point.Y))),
        };
        var value = problem.Solve(SampleMeshes.Shuffled(2, divisions, jitter: 0.2))[problem.U].At(0.3, 0.6);
        Assert.That(
            value,
            Is.EqualTo(Exact((0.3, 0.6)) - (Math.Exp(2) - 1) / 2 * Math.Sin(1)).Within(0.5 / Math.Pow(divisions, 3))
        );
    }

    [Test]
    public void SourcesThatJumpInsideCellsBalance()
    {
        var problem = new Transport { Source = new(point => point.X < 1.0 / 3 ? 2 : -1) };
        var u = problem.Solve(Mesh.UnitSquare(16, 16))[problem.U];
        Assert.That(u.At(0, 0.5) - u.At(1, 0.5), Is.EqualTo(1.0 / 3).Within(0.01));
    }

    [Test]
    public void ConvectionChangesWhichDataBalances()
    {
        // u = x − 1/2, although the source does not integrate to zero.
        var problem = new Transport
        {
            Velocity = new((3, 0)),
            Source = new(3),
            Flux = new((1, 0)),
        };
        Assert.That(problem.Solve(Irregular)[problem.U].At(0.9, 0.2), Is.EqualTo(0.4).Within(1e-12));
    }

    [Test]
    public void AWeakReactionIsNotTakenForAFreeConstant()
    {
        var problem = new Transport { Decay = 1e-7, Source = new(1e-7) };
        Assert.That(problem.Solve(Irregular).Evaluate(problem.Goals.Total), Is.EqualTo(1).Within(1e-5));
    }

    [Test]
    public void ADoublyPeriodicFieldHasZeroMean()
    {
        var problem = new Transport
        {
            Source = new(point => 8 * Math.PI * Math.PI * Math.Sin(2 * Math.PI * (point.X + point.Y) + 1)),
        };
        var mesh = Mesh.UnitSquare(16, 16).WithPeriodicBoundary("left", "right").WithPeriodicBoundary("bottom", "top");
        Assert.That(problem.Solve(mesh)[problem.U].At(1, 0), Is.EqualTo(Math.Sin(1)).Within(5e-3));
    }

    [Test]
    public void EnclosedFlowTakesInflowThatBalancesOnlyBeforeInterpolation()
    {
        // Kovasznay's flow at Re = 10, whose pressure is −exp(2 λ x) / 2 plus a constant.
        var problem = new Flow { Viscosity = 0.1 };
        var lambda = 5 - Math.Sqrt(25 + 4 * Math.PI * Math.PI);
        problem.U.Fix(Region.Boundary, point =>
            (
                1 - Math.Exp(lambda * point.X) * Math.Cos(2 * Math.PI * point.Y),
                lambda / (2 * Math.PI) * Math.Exp(lambda * point.X) * Math.Sin(2 * Math.PI * point.Y)
            )
        );
        var result = problem.Solve(Irregular, problem.Goals.LeftPressure, 2e-3);
        Assert.That(result.Converged);
        Assert.That(result.Solution.Evaluate(problem.Goals.Pressure), Is.Zero.Within(1e-13));
        Assert.That(
            result.Value,
            Is.EqualTo(((Math.Exp(2 * lambda) - 1) / (2 * lambda) - 1) / 2).Within(result.FiniteBound())
        );
    }

    [Test]
    public void ALeakyLidIsAcceptedOnAnIrregularMesh()
    {
        var problem = new Flow { Density = 0 };
        problem.U.Fix(Region.Boundary, (0, 0));
        problem.U.Fix("top", (1, 0));
        Assert.That(
            problem.Solve(SampleMeshes.Shuffled(2, 16, jitter: 0.3))[problem.U].At(0.5, 0.5).X,
            Is.EqualTo(-0.205).Within(0.02)
        );
    }

    [Test]
    public void AMixedPressureWithFixedFluxesHasZeroMean()
    {
        var problem = new Darcy { Source = new(point => Math.Cos(Math.PI * point.X)) };
        problem.Q.Fix(Region.Boundary, (0, 0));
        var result = problem.Solve(Irregular, problem.Goals.Moment, 1e-4);
        Assert.That(result.Converged);
        Assert.That(result.Value, Is.EqualTo(-2 / Math.Pow(Math.PI, 4)).Within(result.FiniteBound()));
    }

    [Test]
    public void MultigridAndGradedMeshesKeepTheZeroMean()
    {
        var problem = new Poisson { Constant = -1, Flux = 1 };
        var graded = Enumerable
            .Range(0, 25)
            .Aggregate(Mesh.UnitSquare(40, 40), (mesh, _) => mesh.Refine(point => point == new Point(1, 1)));
        var solution = problem.Solve(graded, new SolveOptions { LinearSolver = LinearSolver.Multigrid });
        Assert.That(solution.Evaluate(problem.Goals.Right), Is.EqualTo(1.0 / 3).Within(1e-4));
        Assert.That(solution.Evaluate(problem.Goals.Mean), Is.Zero.Within(1e-13));
    }

    [Test]
    public void SensitivitiesRespectTheZeroMean()
    {
        var problem = new Poisson
        {
            Conductivity = 2,
            Constant = -1,
            Flux = 1,
        };
        var solution = problem.Solve(Irregular);
        Assert.That(
            solution.Sensitivities(problem.Goals.Right)["Conductivity"],
            Is.EqualTo(-solution.Evaluate(problem.Goals.Right) / 2).Within(1e-13)
        );
        Assert.That(solution.Sensitivities(problem.Goals.Mean).Values, Is.All.Zero.Within(1e-13));
    }

    [TestCase(1, 0, 1)]
    [TestCase(1e-20, 0, 1e-9)]
    [TestCase(1e-3, 1, 1)]
    public void UnbalancedSourcesAreRefused(double constant, double wave, double length)
    {
        var problem = new Poisson
        {
            Constant = constant,
            Wave = wave,
            Length = length,
        };
        AssertSingular(() => problem.Solve(SampleMeshes.Square(0, length, 4)), "u is free up to a constant");
        AssertSingular(
            () => problem.Solve(SampleMeshes.Square(0, length, 4), problem.Goals.Right, 1e-3),
            "u is free up to a constant"
        );
    }

    [TestCase(0)]
    [TestCase(0.98)]
    public void InflowThatDoesNotLeaveIsRefused(double share)
    {
        var problem = new Flow();
        problem.U.Fix(Region.Boundary, point =>
            ((point.X == 0 ? 1 : share * point.X) * Math.Sin(Math.PI * point.Y), 0)
        );
        AssertSingular(() => problem.Solve(Mesh.UnitSquare(8, 8)), "p is free up to a constant");
    }

    [Test]
    public void ALoosePartOfTheMeshIsRefused()
    {
        var problem = new Poisson { Constant = 1 };
        problem.U.Fix("left", 0);
        AssertSingular(
            () => problem.Solve(Mesh.UnitSquare(5, 5).WithoutCells(point => Math.Abs(point.X - 0.5) < 0.1)),
            "determine u"
        );
    }

    [Test]
    public void AFreeBodyUnderANetLoadIsRefused()
    {
        AssertSingular(
            () => new Rubber { Load = 0.01 }.Solve(Irregular),
            "net force of (0, -0.01) and a net moment of -0.005"
        );
    }

    [Test]
    public void ABodyThatCanSlideUnderItsLoadIsRefused()
    {
        var problem = new Rubber { Load = 0.01 };
        problem.U[0].Fix("left", 0);
        AssertSingular(() => problem.Solve(Irregular), "net force of (0, -0.01)");
    }

    [Test]
    public void AMaterialWithoutStiffnessIsRefused()
    {
        var problem = new Poisson { Conductivity = 0, Constant = 1 };
        problem.U.Fix("left", 0);
        AssertSingular(() => problem.Solve(Irregular), "determine u");
    }

    [Test]
    public void UnstableElementsAreRefused()
    {
        var problem = new EqualOrder();
        problem.U.Fix(Region.Boundary, (0, 0));
        AssertSingular(() => problem.Solve(Mesh.UnitSquare(6, 6)), "determine pressure");
    }

    private static void AssertSingular(TestDelegate solve, string cause) =>
        Assert.That(
            solve,
            Throws.InstanceOf<SolveException>().With.Message.Contains("singular").And.Message.Contains(cause)
        );
}
