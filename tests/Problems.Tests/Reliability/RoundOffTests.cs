namespace FormCompiler.Reliability;

public class RoundOffTests
{
    private static readonly Dictionary<string, Func<Case>> Problems = new()
    {
        ["P1 interval"] = () =>
            new Interval1(new Model(Mesh.UnitInterval(4)) { Source = new(1), Exact = 1.0 / 12 }).ToCase(),
        ["P1 triangle"] = () =>
            new Triangle1(new Model(Mesh.UnitSquare(4, 4)) { Source = new(1), Exact = Poisson.SquareTotal }).ToCase(),
        ["P4 interval"] = () =>
        {
            var problem = new QuarticLine();
            problem.U.Fix(Region.Boundary, 0);
            return new Case(problem, Mesh.UnitInterval(4), problem.Goals.Probe, 1 + (Math.E - 1) * 0.3 - Math.Exp(0.3));
        },
        ["P4 triangle"] = () =>
        {
            var problem = new QuarticPoisson { Source = 0 };
            problem.U.Fix(Region.Boundary, point => Math.Exp(point.X) * Math.Sin(point.Y));
            return new Case(problem, Mesh.UnitSquare(2, 2), problem.Goals.Total, (Math.E - 1) * (1 - Math.Cos(1)));
        },
    };

    private static IEnumerable<string> Names => Problems.Keys;

    [Test]
    public void ToleranceBelowRoundOffEndsPromptly([ValueSource(nameof(Names))] string name, [Values] DualMethod method)
    {
        var result = Problems[name]().Solve(1e-17, Promise.Budget with { Dual = method });
        Assert.That(result.StopReason, Is.EqualTo(StopReason.RoundOff), result.ToString);
        Assert.That(result.Levels, Has.Count.LessThan(8), result.ToString);
    }

    [TestCase("P4 interval")]
    [TestCase("P4 triangle")]
    public void HighDegreeReachesTwelveDigits(string name) => Promise.IsKept(Problems[name](), 1e-12);

    [Test]
    public void ManyShortIntervalsReachTenDigits() => Promise.IsKept(Problems["P1 interval"](), 1e-10);

    [Test]
    public void TolerancesNearRoundOffAreKeptOrRefused(
        [Values("P4 interval", "P4 triangle")] string name,
        [Values(2e-13, 3e-14, 5e-15, 1e-15)] double tolerance
    )
    {
        var problem = Problems[name]();
        var result = problem.Solve(tolerance, Promise.Budget);
        Assert.That(result.StopReason, Is.AnyOf(StopReason.Converged, StopReason.RoundOff), result.ToString);
        Assert.That(result.Value, Is.EqualTo(problem.Exact).Within(result.FiniteBound()), result.ToString);
    }
}
