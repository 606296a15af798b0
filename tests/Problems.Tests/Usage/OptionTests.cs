using FormCompiler;
using FormCompiler.Adaptivity;
using Problems.Tests.Models;

namespace Problems.Tests.Usage;

/// <summary>The options and overloads of an adaptive solve.</summary>
internal sealed class OptionTests
{
    // The solution of −Δu = 1 that is zero around the unit square has this mean, and this value at the centre.
    private const double Mean = 0.035144253738788;
    private const double CentreValue = 0.0736713533;

    private static readonly Mesh Square = Mesh.UnitSquare(4, 4);

    private readonly Poisson _problem = new() { Constant = 1 };

    public OptionTests() => _problem.U.Fix(Region.Boundary, 0);

    [TestCase(Marking.Dorfler, 0.5, "01000100")]
    [TestCase(Marking.Dorfler, 1, "11111101")]
    [TestCase(Marking.Maximum, 0.4, "01010100")]
    [TestCase(Marking.FixedFraction, 0.5, "01011100")]
    [TestCase(Marking.Uniform, 0.5, "11111111")]
    public void MarkingChoosesTheCellsOfItsDefinition(Marking marking, double fraction, string expected)
    {
        var marked = new bool[8];
        Marker.Mark([1, 10, 0.5, 5, 3, 7, 0, 2], marking, fraction, marked);
        Assert.That(string.Concat(marked.Select(isMarked => isMarked ? '1' : '0')), Is.EqualTo(expected));
    }

    [Test]
    public void EveryMarkingKeepsTheTolerance([Values] Marking marking)
    {
        var result = Solve(3e-4, new() { Marking = marking });
        Assert.That(result.Converged);
        Assert.That(result.Value, Is.EqualTo(Mean).Within(result.FiniteBound()));
    }

    [Test]
    public void LimitsEndARunWithItsLastLevel()
    {
        var byLevels = Solve(1e-9, new() { MaxLevels = 2 });
        var byDofs = Solve(1e-9, new() { MaxDofs = 300 });
        Assert.That(byLevels.StopReason, Is.EqualTo(StopReason.MaxLevels));
        Assert.That(byLevels.Levels.Count, Is.EqualTo(2));
        Assert.That(byDofs.StopReason, Is.EqualTo(StopReason.MaxDofs));
        Assert.That(byDofs.Solution.DofCount, Is.InRange(100, 300));
        Assert.That(byDofs.Indicators, Has.Count.EqualTo(byDofs.Solution.Mesh.CellCount));
    }

    [Test]
    public void ARelativeToleranceHolds()
    {
        var result = Solve(0, new() { RelativeTolerance = 0.01 });
        Assert.That(result.Converged);
        Assert.That(result.ErrorBound, Is.LessThanOrEqualTo(0.01 * Mean));
        Assert.That(result.Value, Is.EqualTo(Mean).Within(1).Percent);
    }

    [Test]
    public void ProgressSeesEveryLevelAndMayCancel()
    {
        using var source = new CancellationTokenSource();
        var seen = new List<Level>();
        void Record(Level level)
        {
            seen.Add(level);
            if (level.Number == 2)
            {
                source.Cancel();
            }
        }

        var result = Solve(1e-9, new() { Progress = Record, CancellationToken = source.Token });
        Assert.That(result.StopReason, Is.EqualTo(StopReason.Cancelled));
        Assert.That(seen.Count, Is.EqualTo(3));
        Assert.That(result.Levels, Is.EqualTo(seen));
        Assert.That(
            () => Solve(1e-3, new() { CancellationToken = source.Token }),
            Throws.InstanceOf<OperationCanceledException>()
        );
        Assert.That(
            () => _problem.Solve(Square, new SolveOptions { CancellationToken = source.Token }),
            Throws.InstanceOf<OperationCanceledException>()
        );
    }

    [Test]
    public void SeveralGoalsKeepTheirOwnTolerances()
    {
        var results = _problem.Solve(
            Square,
            [(_problem.Goals.Mean, 1e-3), (_problem.Goals.Probe / _problem.Goals.Mean, 1e-2)]
        );
        Assert.That(results.Select(result => result.Converged), Is.EqualTo(new[] { true, true }));
        Assert.That(results[0].Value, Is.EqualTo(Mean).Within(results[0].FiniteBound()));
        Assert.That(results[1].Value, Is.EqualTo(CentreValue / Mean).Within(results[1].FiniteBound()));
    }

    [Test]
    public void ARunGoesOnFromAnEarlierSolution()
    {
        var first = Solve(2e-3, new());
        var second = _problem.Solve(first.Solution, _problem.Goals.Mean, 2e-4);
        Assert.That(second.Levels[0].Value, Is.EqualTo(first.Value).Within(1e-12));
        Assert.That(second.Value, Is.EqualTo(Mean).Within(2e-4));
    }

    [Test]
    public void WithoutAGoalTheMeshGathersAtAReentrantCorner()
    {
        var result = _problem.Solve(
            Square.WithoutCells(point => point is { X: > 0.5, Y: > 0.5 }),
            tolerance: 0,
            new AdaptiveOptions { RelativeTolerance = 0.15 }
        );
        var mesh = result.Solution.Mesh;
        double Size(Point point) => mesh.CellsAt(point).Min(cell => mesh.MapOf(cell).Diameter);
        Assert.That(result.Converged);
        Assert.That(Size((0.5, 0.5)), Is.LessThan(Size((0.25, 0.25)) / 3));
    }

    [Test]
    public void OptionsOutOfRangeAreNamed()
    {
        AssertNamed("MarkingFraction", new() { MarkingFraction = 0 });
        AssertNamed("MaxDofs", new() { MaxDofs = 0 });
        AssertNamed("MaxLevels", new() { MaxLevels = -1 });
        AssertNamed("RelativeTolerance", new() { RelativeTolerance = double.NaN });
        AssertNamed("Threads", new() { Threads = 0 });

        void AssertNamed(string name, AdaptiveOptions options)
        {
            var refusal = Assert.Throws<ArgumentOutOfRangeException>(() => Solve(1e-3, options));
            Assert.That(refusal.ParamName, Is.EqualTo(name));
        }
    }

    [Test]
    public void AToleranceOutOfRangeIsNamed([Values(0, -1, double.NaN)] double tolerance)
    {
        var refusal = Assert.Throws<ArgumentOutOfRangeException>(() => Solve(tolerance, new()));
        Assert.That(refusal.ParamName, Is.EqualTo("tolerance"));
    }

    [Test]
    [SetCulture("de-DE")]
    public void TheTableIgnoresTheCulture()
    {
        var result = Solve(1.5e-3, new());
        var text = $"{result}\n{result.Levels[^1]}\n{result.Solution}\n{0.5 * _problem.Goals.Mean}";
        Assert.That(text, Does.StartWith("Mean = 0.03").And.Contain("tolerance 1.5e-03").And.Not.Match(@"\d,\d"));
        Assert.That(result.ToString().Split('\n'), Has.Length.GreaterThanOrEqualTo(result.Levels.Count + 3));
    }

    private AdaptiveResult Solve(double tolerance, AdaptiveOptions options) =>
        _problem.Solve(Square, _problem.Goals.Mean, tolerance, options);
}
