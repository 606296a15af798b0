namespace FormCompiler.Reliability;

/// <summary>With −Δu = 1 and the sides x = 0 and x = 1 at zero, u = x (1 − x) / 2.</summary>
public class GoalTests
{
    private const double Total = 1.0 / 12;
    private const double Square = 1.0 / 120;

    private readonly Mesh _mesh = Mesh.UnitSquare(3, 3);
    private readonly LinearPoisson _problem = new();

    public GoalTests() => _problem.U.Fix(["left", "right"], 0);

    [Test]
    public void SeveralGoalsShareOneMesh()
    {
        var results = _problem.Solve(
            _mesh,
            [(_problem.Goals.Total, 1e-3), (_problem.Goals.Square, 2e-5), (_problem.Goals.OnBoundary, 1e-4)]
        );
        Promise.IsKept(results[0], Total);
        Promise.IsKept(results[1], Square);
        Promise.IsKept(results[2], 2 * Total);
        Assert.That(results[1].Solution, Is.SameAs(results[2].Solution));
    }

    [Test]
    public void GoalOutOfReachDoesNotHoldUpTheOthers()
    {
        var results = _problem.Solve(_mesh, [(_problem.Goals.Total, 1e-19), (_problem.Goals.Square, 2e-5)]);
        Assert.That(results[0].StopReason, Is.EqualTo(StopReason.RoundOff));
        Promise.IsKept(results[1], Square);
    }

    [Test]
    public void FunctionsOfGoals()
    {
        var total = _problem.Goals.Total;
        var square = _problem.Goals.Square;
        Promise.IsKept(_problem.Solve(_mesh, square / total, 1e-4), Square / Total);
        Promise.IsKept(_problem.Solve(_mesh, square - total * total, 1e-6), Square - Total * Total);
        Promise.IsKept(_problem.Solve(_mesh, square.Map(Math.Sqrt), 1e-4), Math.Sqrt(Square));
    }

    [Test]
    public void GoalThatIsStationaryAtTheSolution()
    {
        var misfit = _problem.Goals.Total - Total;
        Promise.IsKept(_problem.Solve(_mesh, misfit * misfit, 1e-8), 0);
    }

    [Test]
    public void MultiplesOfAGoalTakeItsOwnWay([Values(2, -1, 0.25)] double factor)
    {
        var problem = MissedLoad.Create();
        var options = new AdaptiveOptions { MaxLevels = 5 };
        var plain = problem.Solve(MissedLoad.Mesh, problem.Goals.Weighted, 1e-9, options);
        var scaled = problem.Solve(MissedLoad.Mesh, factor * problem.Goals.Weighted, Math.Abs(factor) * 1e-9, options);
        Assert.That(plain.Levels[3].ErrorBound, Is.LessThan(1));
        Assert.That(
            scaled.Levels.Select(level => level.ErrorBound / Math.Abs(factor)),
            Is.EqualTo(plain.Levels.Select(level => level.ErrorBound)).Within(1e-6).Percent
        );
    }

    [Test]
    public void OnlyANonlinearGoalHasNoBoundWhileTheLoadIsMissed()
    {
        var problem = MissedLoad.Create();
        var total = problem.Goals.Weighted;
        var options = new AdaptiveOptions { MaxLevels = 4 };
        var results = problem.Solve(MissedLoad.Mesh, [(total, 1e-9), (total * total, 1e-9)], options);
        Assert.That(results[0].ErrorBound, Is.InRange(Math.Abs(MissedLoad.Total - results[0].Value), 1));
        Assert.That(results[1].ErrorBound, Is.EqualTo(double.PositiveInfinity));
    }

    [Test]
    public void EachFormIsAssembledOnceForAllGoals()
    {
        var problem = MissedLoad.Create();
        var calls = 0;
        problem.Weight = new(_ => Interlocked.Increment(ref calls));
        var system = problem.Discretise(MissedLoad.Mesh);
        var evaluator = new Solvers.GoalEvaluator(system.Problem, new double[system.DofCount]);
        var total = problem.Goals.Weighted;
        evaluator.Linearise(total);
        var callsForOne = calls;
        evaluator.Linearise(total * total + total);
        Assert.That(calls, Is.Positive.And.EqualTo(callsForOne));
    }

    [Test]
    public void RelativeTolerance()
    {
        var result = _problem.Solve(_mesh, _problem.Goals.Square, 0, new AdaptiveOptions { RelativeTolerance = 1e-2 });
        Promise.IsKept(result, Square);
        Assert.That(result.Tolerance, Is.InRange(0.9e-2 * Square, 1e-2 * Square));
    }

    [Test]
    public void ResumedRunStartsWhereTheLastEnded()
    {
        var first = _problem.Solve(_mesh, _problem.Goals.Total, 1e-3);
        var second = _problem.Solve(first.Solution, _problem.Goals.Square, 1e-5);
        Promise.IsKept(second, Square);
        Assert.That(second.Levels[0].DofCount, Is.EqualTo(first.Solution.DofCount));
    }

    // u = eˣ sin y, so the flux out through x = 0 is cos 1 − 1.
    [Test]
    public void ReactionOfASideThatMeetsOtherFixedOnes()
    {
        var problem = new LinearPoisson { Source = 0 };
        problem.U.Fix(Region.Boundary, point => Math.Exp(point.X) * Math.Sin(point.Y));
        Promise.IsKept(problem.Solve(_mesh, problem.U.Reaction("left"), 1e-3, Promise.Budget), Math.Cos(1) - 1);
    }

    [Test]
    public void ReactionsBalanceTheLoadOnEveryMesh()
    {
        var result = _problem.Solve(
            _mesh,
            _problem.U.Reaction("left") + _problem.U.Reaction("right"),
            1e-11,
            Promise.Budget
        );
        Promise.IsKept(result, -1);
        Assert.That(result.Levels, Has.Count.EqualTo(3));
    }

    [Test]
    public void LastStepIsNoLongerThanTheToleranceNeeds([Values(2e-4, 1.4e-4, 1e-4, 7e-5, 5e-5)] double tolerance)
    {
        var problem = new LinearPoisson();
        problem.U.Fix(Region.Boundary, 0);
        var result = problem.Solve(
            _mesh,
            problem.Goals.Total,
            tolerance,
            new AdaptiveOptions { MarkingFraction = 0.9 }
        );
        Assert.That(result.ErrorBound, Is.InRange(0.45 * tolerance, tolerance), result.ToString);
    }
}
