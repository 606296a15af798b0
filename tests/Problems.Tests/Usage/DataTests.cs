using FormCompiler;
using Problems.Tests.Models;

namespace Problems.Tests.Usage;

/// <summary>Fields as a problem's data: functions, values by region, and earlier solutions.</summary>
internal sealed class DataTests
{
    private static readonly Mesh Irregular = SampleMeshes.Shuffled(2, 4, jitter: 0.25);

    [Test]
    public void FunctionsOfEveryRankAreRead()
    {
        // u = x y, so K ∇u = (2y + x², x + x y), whose divergence is 3x.
        var problem = new Transport
        {
            Conductivity = new(point => ((2, point.X), (0, 1 + point.Y))),
            Velocity = new(point => (point.X, 1)),
            Flux = new(point => (2 * point.Y + point.X * point.X, point.X + point.X * point.Y)),
            Source = new(point => point.X * point.Y - 2 * point.X),
        };
        problem.U.Fix("left", 0);
        Assert.That(problem.Solve(Irregular)[problem.U].At(0.7, 0.6), Is.EqualTo(0.42).Within(1e-12));
    }

    [Test]
    public void ValuesByRegionFollowRefinement()
    {
        var mesh = Mesh.UnitSquare(4, 4)
            .WithCellRegion("all", _ => true)
            .WithCellRegion(7, point => point.X > 0.5)
            .Refine(point => point.Y > 0.6);
        var problem = new Transport
        {
            Conductivity = TensorField.ByRegion(("all", ((1, 0), (0, 1))), (7, ((4, 0), (0, 9)))),
            Flux = VectorField.ByRegion(("all", (0, 0)), (7, (2, 0))),
            Source = ScalarField.ByRegion(("all", 0), (7, 8)),
        };
        problem.U.Fix("left", 0);
        Assert.That(problem.Solve(mesh)[problem.U].At(1, 0.3), Is.EqualTo(6 * 0.5 + (2 * 0.5 + 1) / 4).Within(1e-12));
    }

    [TestCase(0, 1)]
    [TestCase(0, 1e-9)]
    [TestCase(1e6, 1)]
    public void FunctionsAreDifferentiated(double origin, double length)
    {
        double Along(double coordinate) => (coordinate - origin) / length;
        var problem = new Transport
        {
            Decay = 1 / (length * length),
            Source = new(point => Math.Exp(Along(point.X))),
            Velocity = new(point => (Along(point.X), Math.Pow(Along(point.Y), 2))),
            Conductivity = new(point => ((1, 0), (Along(point.X), 1 + Along(point.Y)))),
        };
        var system = problem.Discretise(SampleMeshes.Square(origin, length, 5));
        var zero = system.ToSolution(system.InitialGuess());
        Assert.That(zero.Evaluate(problem.Goals.Divergences) / length, Is.EqualTo(Math.E - 1 + 2 + 2).Within(1e-8));
        Assert.That(zero.Evaluate(problem.Goals.SourceCurvature), Is.EqualTo(Math.E - 1).Within(1e-8));
        Assert.That(zero.Evaluate(problem.Goals.SourceSlope), Is.EqualTo(Math.E - 1).Within(1e-8));
    }

    [Test]
    public void AFunctionIsDifferentiatedWithoutLeavingTheMesh()
    {
        // The first solution is x², and reading it outside its mesh throws.
        var first = new Transport { Source = new(-2) };
        first.U.Fix(["left", "right"], point => point.X);
        var square = first.Solve(Irregular)[first.U];
        var second = new Transport { Decay = 1, Source = new(point => 3 * square.At(point)) };
        var solution = second.Solve(Mesh.UnitSquare(3, 3));
        Assert.That(solution.Evaluate(second.Goals.SourceSlope), Is.EqualTo(6).Within(1e-6));
        Assert.That(solution.Evaluate(second.Goals.SourceCurvature), Is.EqualTo(6).Within(1e-6));
    }

    [Test]
    public void SolutionsOfEveryRankAndTheirDerivativesAreReadOnAnotherMesh()
    {
        var vector = new Convergence.TriangleRaviartThomas3();
        var tensor = new Convergence.TriangleTensorBdm1();
        vector.U.StartFrom(point => (point.X * point.X, 3 * point.X * point.Y));
        tensor.U.StartFrom(point => ((1, 0), (2 * point.X, 1 + 5 * point.Y)));
        var velocity = GuessOf(vector)[vector.U];
        var conductivity = GuessOf(tensor);
        var problem = new Transport
        {
            Velocity = velocity,
            Conductivity = conductivity[tensor.U],
            Source = conductivity[tensor.U[1, 0]],
            Decay = 1,
        };
        Assert.That(
            problem.Solve(Mesh.UnitSquare(3, 5)).Evaluate(problem.Goals.Divergences),
            Is.EqualTo(2 + 2.5 + 7).Within(1e-11)
        );
        Assert.That(conductivity[tensor.U].At(0.5, 0.2)[1, 1], Is.EqualTo(2).Within(1e-13));
        Assert.That(
            () => problem.Solve(SampleMeshes.Square(0, 2, 4)),
            Throws.ArgumentException.With.Message.Contains("outside the mesh that it was solved on")
        );
    }

    [Test]
    public void TimeStepsFollowChangingMeshesAndConditions()
    {
        // Backward Euler with a step of 1 is exact for u = x² + 2t.
        var problem = new Transport { Decay = 1, Source = new(point => point.X * point.X) };
        var solutions = new List<Solution>();
        for (var time = 1; time <= 4; time++)
        {
            problem.U.Fix("left", 2 * time);
            problem.U.Fix("right", 1 + 2 * time);
            solutions.Add(problem.Solve(SampleMeshes.Shuffled(2, 2 + time, jitter: 0.2)));
            problem.Source = solutions[^1][problem.U];
        }

        Assert.That(
            solutions.Select(solution => solution[problem.U].At(0.5, 0.3)),
            Is.EqualTo(new[] { 2.25, 4.25, 6.25, 8.25 }).Within(1e-11)
        );
    }

    [Test]
    public void ASolutionKeepsTheParametersThatItWasSolvedWith()
    {
        var problem = new Poisson { Flux = 1, ProbeX = 0.25 };
        problem.U.Fix("left", 0);
        var solution = problem.Solve(Irregular);
        problem.Flux = 5;
        problem.ProbeX = 0.9;
        Assert.That(solution.Evaluate(problem.Goals.Probe), Is.EqualTo(0.25).Within(1e-13));
        Assert.That(solution.Evaluate(problem.U.Reaction("left")), Is.EqualTo(-1).Within(1e-13));
    }

    private static Solution GuessOf(IProblem problem)
    {
        var system = problem.Discretise(Irregular);
        return system.ToSolution(system.InitialGuess());
    }
}
