using FormCompiler;
using FormCompiler.Solvers;
using Problems.Tests.Models;
using static FormCompiler.Notation;

namespace Problems.Tests.Robustness;

/// <summary>Whatever a solve does beyond what was asked of it shows in its result.</summary>
internal sealed partial class RescueTests
{
    private static readonly Mesh Strip = Mesh.Rectangle((0, 0), (1, 1.0 / 64), 64, 1);

    [TestCase(Reaction.Bratu, 1, 0, 0, NewtonRescue.None)]
    [TestCase(Reaction.Logarithmic, 1, 0, 300, NewtonRescue.OtherStart)]
    [TestCase(Reaction.Boltzmann, 1, 1e12, 0, NewtonRescue.ShiftedJacobian)]
    public void TheSolutionNamesItsRescue(Reaction law, double rate, double source, double ends, NewtonRescue expected)
    {
        var problem = new Semilinear(law) { Rate = rate, Source = source };
        problem.U.Fix(["left", "right"], ends);
        var solution = NewtonTests.AssertSolves(problem, Strip);
        Assert.That(solution.Rescue, Is.EqualTo(expected));
        Assert.That(solution.ToString().Contains("Newton's method needed"), Is.EqualTo(expected != NewtonRescue.None));
    }

    [Test]
    public void ABodyFollowsItsLoadInSteps()
    {
        var problem = new Rubber { Lame = 500, Load = 0.02 };
        problem.U.Fix("left", (0, 0));
        var solution = problem.Solve(Mesh.Rectangle((0, 0), (10, 1), 20, 2));
        Assert.That(solution.Rescue, Is.EqualTo(NewtonRescue.LoadSteps));
    }

    [Test]
    public void AnAdaptiveRunNotesTheLevelThatNeededARescue()
    {
        var problem = new Semilinear(Reaction.Logarithmic);
        problem.U.Fix(["left", "right"], 300);
        var result = problem.Solve(Strip, problem.Goals.Total, 1e-12, new AdaptiveOptions { MaxLevels = 2 });
        Assert.That(result.Notes, Is.EqualTo(new[] { "On level 0, Newton's method needed another start than zero." }));
        Assert.That(result.ToString(), Does.EndWith(result.Notes[0]));
        Assert.That(result.Solution.Rescue, Is.EqualTo(NewtonRescue.None));
    }

    [Test]
    public void AFailedRunCountsEachJacobianOnce()
    {
        var problem = new Semilinear(Reaction.Cubic) { Source = 1e4 };
        problem.U.Fix(["left", "right"], 0);
        var options = new SolveOptions { MaxNewtonIterations = 2 };
        var discrete = new DiscreteProblem(((IProblem)problem).State.Snapshot(), Strip, new(options));
        using var jacobian = new JacobianSystem(discrete);
        var newton = new Newton(jacobian, NewtonSettings.Accurate);
        var failure = Assert.Throws<NewtonException>(() => newton.Solve(new double[discrete.Space.DofCount]));
        Assert.That(newton.Jacobians, Is.EqualTo(2).And.EqualTo(failure.Residuals.Count));
    }

    // Taylor-Hood elements leave the pressure undetermined on two triangles.
    [Test]
    public void AFirstMeshThatHadToBeRefinedIsNoted()
    {
        var problem = Cavity();
        var result = problem.Solve(Mesh.UnitSquare(1, 1), problem.Goals.LeftPressure, 1, new() { MaxLevels = 1 });
        Assert.That(result.Levels[0].CellCount, Is.EqualTo(8));
        Assert.That(result.Notes.Single(), Does.Contain("refined from 2 to 8 cells").And.Contain("singular"));
        Assert.That(result.ToString(), Does.Contain(result.Notes[0]));
    }

    // The guess is zero, where the form is not finite, so only the start leads to a solution.
    [Test]
    public void AStartSurvivesTheRefinementOfItsMesh()
    {
        var problem = new NeedsShortCells();
        problem.U.Fix(Region.Boundary, 2);
        problem.U.StartFrom(2);
        var system = problem.Discretise(Mesh.UnitInterval(2));
        var start = system.ToSolution(system.InitialGuess());
        problem.U.StartFrom(0);
        var result = problem.Solve(start, problem.Goals.Total, 1, new() { MaxLevels = 1 });
        Assert.That(result.Notes.Single(), Does.Contain("refined from 2 to 4 cells"));
        Assert.That(result.Value, Is.InRange(1.9, 2));
    }

    [Test]
    public void AFailureOnARefinedFirstMeshSaysSo()
    {
        var problem = new Semilinear(Reaction.Bratu) { Rate = 100 };
        problem.U.Fix(["left", "right"], 0);
        Assert.That(
            () => problem.Solve(Mesh.UnitSquare(3, 1), problem.Goals.Total, 1e-3),
            Throws.InstanceOf<NewtonException>().With.Message.Contains("refined from 6 to 96 cells")
        );
    }

    private static Flow Cavity()
    {
        var problem = new Flow { Density = 0 };
        problem.U.Fix(Region.Boundary, point => (point.Y * point.X * (1 - point.X), 0));
        return problem;
    }

    /// <summary>A form that is not finite on cells longer than 0.3.</summary>
    [Problem(Cell.Interval)]
    private sealed partial class NeedsShortCells
    {
        [Residual]
        private Form F([Lagrange(1)] Scalar u, Scalar v) =>
            (Dot(Grad(u), Grad(v)) + Sqrt(0.3 - CellDiameter) * Log(u) * v) * dx;

        [Goal]
        private Form Total(Scalar u) => u * dx;
    }
}
