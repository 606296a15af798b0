namespace FormCompiler.Reliability;

/// <summary>
/// For −Δu = 1 with u = 0 on the boundary, Galerkin orthogonality makes the squared energy error ∫ u − ∫ u_h.
/// </summary>
public class NormEstimatorTests
{
    private static readonly Mesh LShape = Mesh.Rectangle((-1, -1), (1, 1), 4, 4)
        .WithoutCells(point => point.X > 0 && point.Y < 0);

    private static readonly Lazy<double> Energy = new(() =>
    {
        var problem = new QuarticPoisson();
        problem.U.Fix(Region.Boundary, 0);
        return problem.Solve(LShape, problem.Goals.Total, 1e-7).CorrectedValue;
    });

    [TestCase(Marking.Dorfler, 0.46, 0.56)]
    [TestCase(Marking.Uniform, 0.33, 0.45)]
    public void AdaptingRestoresTheRateThatTheCornerSpoils(Marking marking, double lowest, double highest)
    {
        var levels = Run(marking);
        var coarse = levels.First(level => level.Dofs > 700);
        var fine = levels[^1];
        Assert.That(
            Math.Log(coarse.Error / fine.Error) / Math.Log((double)fine.Dofs / coarse.Dofs),
            Is.InRange(lowest, highest)
        );
    }

    [Test]
    public void EstimateIsASteadyMultipleOfTheEnergyError()
    {
        var ratios = Run(Marking.Dorfler).Select(level => level.Estimate / level.Error).ToList();
        Assert.That(ratios, Is.All.InRange(1, 6));
        Assert.That(ratios.Max() / ratios.Min(), Is.LessThan(1.5));
    }

    [Test]
    public void UnresolvedBoundaryValuesCount()
    {
        var problem = new LinearPoisson { Source = 0 };
        problem.U.Fix(Region.Boundary, point => Math.Sin(4 * Math.PI * point.X));
        Assert.That(
            problem.Solve(Mesh.UnitSquare(4, 4), 1e-3, new AdaptiveOptions { MaxLevels = 1 }).ErrorEstimate,
            Is.GreaterThan(1)
        );
    }

    private static List<(int Dofs, double Estimate, double Error)> Run(Marking marking)
    {
        var problem = new LinearPoisson();
        problem.U.Fix(Region.Boundary, 0);
        var result = problem.Solve(LShape, 1e-6, new AdaptiveOptions { Marking = marking, MaxDofs = 15_000 });
        return
        [
            .. result.Levels.Select(level =>
                (
                    level.DofCount,
                    level.ErrorEstimate,
                    Math.Sqrt(Energy.Value - problem.Solve(level.Mesh).Evaluate(problem.Goals.Total))
                )
            ),
        ];
    }
}
