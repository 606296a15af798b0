using FormCompiler;
using Problems.Tests.Convergence;
using Problems.Tests.Models;

namespace Problems.Tests.Discretisation;

/// <summary>The meshes have enough cells to be cut into chunks that run at once.</summary>
internal sealed class ThreadTests
{
    [Test]
    public void ANonlinearSystemHasTheSameBits()
    {
        var problem = new Flow { Viscosity = 0.1 };
        var mesh = SampleMeshes.Shuffled(2, 26, jitter: 0.2);
        problem.U.Fix(Region.Boundary, point => (point.Y * point.Y, 0));
        AssertSame(threads => problem.Solve(mesh, new SolveOptions { Threads = threads }).Coefficients);
    }

    [Test]
    public void AnAdaptiveRunHasTheSameBits([Values] DualMethod dual, [Values] bool hasInteriorFacets)
    {
        var poisson = new Poisson { Wave = 1 };
        poisson.U.Fix("left", point => Math.Sin(point.Y));
        var problem = hasInteriorFacets ? (IProblem)new TriangleDiscontinuous0() : poisson;
        var mesh = Mesh.UnitSquare(50, 50);
        AssertSame(threads =>
        {
            var options = new AdaptiveOptions
            {
                Threads = threads,
                Dual = dual,
                MaxLevels = 2,
                LinearSolver = LinearSolver.Multigrid,
            };
            var result = problem.Solve(mesh, problem.State.Goal(1), 1e-10, options);
            return [result.Value, result.ErrorEstimate, .. result.Indicators, .. result.Dual.Coefficients];
        });
    }

    [Test]
    public void SolvesMayShareAProblemAndAMesh()
    {
        var problem = new Semilinear(Reaction.Bratu);
        var mesh = Mesh.UnitSquare(6, 6);
        problem.U.Fix(Region.Boundary, 0);
        var values = Enumerable
            .Range(0, 6)
            .AsParallel()
            .Select(_ => problem.Solve(mesh, problem.Goals.Total, 1e-3).Value)
            .ToList();
        Assert.That(values, Is.All.EqualTo(problem.Solve(mesh, problem.Goals.Total, 1e-3).Value));
    }

    private static void AssertSame(Func<int, double[]> run)
    {
        var alone = run(1);
        Assert.That(run(2).SequenceEqual(alone) && run(7).SequenceEqual(alone));
    }
}
