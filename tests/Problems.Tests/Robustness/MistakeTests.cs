using FormCompiler;
using Problems.Tests.Models;

namespace Problems.Tests.Robustness;

internal sealed class MistakeTests
{
    private static readonly Mesh Square = Mesh.UnitSquare(4, 4);

    [TestCase(double.NaN)]
    [TestCase(double.PositiveInfinity)]
    public void AParameterThatIsNotFiniteIsNamed(double value)
    {
        AssertNames(() => Held(new Poisson { Slope = value }).Solve(Square), "parameter Slope");
        AssertNames(() => Held(new Semilinear(Reaction.Cubic) { Source = value }).Solve(Square), "parameter Source");
        var probed = Held(new Poisson { ProbeY = value });
        AssertNames(
            () => probed.Solve(Square).Evaluate(probed.Goals.Probe),
            double.IsNaN(value) ? "ProbeY" : "(0.5, Infinity) of a Dirac"
        );
    }

    [Test]
    public void ADivisionByAParameterOfZeroIsNamed() =>
        AssertNames(() => Held(new Poisson { Length = 0 }).Solve(Square), "(x - Origin) / Length", "Length = 0");

    [Test]
    public void AFieldThatIsNotFiniteIsNamedWithItsPlace()
    {
        AssertNames(
            () => Held(new Transport { Source = new(point => Math.Sqrt(0.9 - point.X)) }).Solve(Square),
            "field Source",
            "at (0.9"
        );
        AssertNames(() => Held(new Transport { Velocity = new((0, double.NaN)) }).Solve(Square), "field Velocity");
        AssertNames(() => Held(new Transport { Conductivity = null }).Solve(Square), "field Conductivity", "null");
    }

    [Test]
    public void AConditionOrAGuessThatIsNotFiniteIsNamed()
    {
        var problem = new Rubber();
        problem.U[1].Fix("left", point => 1 / point.Y);
        AssertNames(() => problem.Solve(Square), "u[1] is fixed", "(0, 0)");
        problem.U.Fix("left", (0, 0));
        problem.U[1].Fix("left", 0);
        problem.U.StartFrom((double.NaN, 0));
        AssertNames(() => problem.Solve(Square), "initial guess of u");
    }

    [Test]
    public void ATermThatIsNotFiniteIsQuoted()
    {
        var inverted = new Rubber();
        inverted.U.Fix("left", (0, 0));
        inverted.U.StartFrom(point => (-2 * point.X, 0));
        AssertNames(() => inverted.Solve(Square), "dx term of Rubber.Potential", "Log(Det(f))");
        var problem = Held(new Poisson());
        AssertNames(() => problem.Solve(Square).Evaluate(problem.Goals.Logarithm), "Poisson.Logarithm", "Log(u - 1)");
        AssertNames(() => problem.Solve(Square).Evaluate(1 / problem.Goals.Mean), "Mean = 0");
    }

    [Test]
    public void ABranchThatIsNotTakenIsNotBlamed()
    {
        var problem = Held(new Semilinear(Reaction.Root));
        problem.U.StartFrom(-1);
        AssertNames(() => problem.Solve(Square), "Sqrt(u)");
    }

    [Test]
    public void AMissingRegionListsThoseThatExist()
    {
        var problem = Held(new Poisson());
        var mesh = Square.WithCellRegion("shell", point => point.X < 0.5);
        var solution = problem.Solve(mesh);
        AssertNames(() => solution.Evaluate(problem.Goals.Core), "\"core\"", "\"shell\"");
        AssertNames(() => problem.Solve(mesh, problem.Goals.OnInterface, 1e-3), "\"interface\"", "\"bottom\"");
        AssertNames(() => solution.Evaluate(problem.U.Reaction("wall")), "\"wall\"", "\"top\"");
        AssertNames(
            () => Held(new Transport { Source = ScalarField.ByRegion(("steel", 1)) }).Solve(mesh),
            "\"steel\"",
            "\"shell\""
        );
        AssertNames(
            () => Held(new Transport { Source = ScalarField.ByRegion(("shell", 1)) }).Solve(mesh),
            "Source has no value"
        );
        problem.U.Fix(17, 0);
        AssertNames(() => problem.Solve(mesh), "17", "\"left\"");
    }

    [Test]
    public void ARegionOfTheWrongKindIsExplained()
    {
        var problem = Held(new Poisson());
        AssertNames(
            () =>
                problem
                    .Solve(Square.WithFacetRegion("interface", point => point.Y == 0))
                    .Evaluate(problem.Goals.OnInterface),
            "no interior facets"
        );
        AssertNames(
            () => problem.Solve(Square.WithFacetRegion("right", point => point.X == 0.5)),
            "no facets on the boundary"
        );
        AssertNames(() => problem.Solve(Square).Evaluate(problem.U.Reaction("top")), "not fixed");
    }

    [Test]
    public void MismatchedArgumentsAreExplained()
    {
        var problem = Held(new Poisson { ProbeX = 2 });
        var other = new Darcy();
        AssertNames(() => problem.Solve(Mesh.UnitInterval(3)), "triangles", "intervals");
        AssertNames(() => problem.Solve(Square, other.Goals.Outflow, 1e-3), "Darcy", "Poisson");
        AssertNames(() => _ = problem.Solve(Square)[other.P], "Darcy", "Poisson");
        AssertNames(() => problem.Solve(Square).Evaluate(problem.Goals.Probe), "(2, 0.5)", "outside");
        AssertNames(() => other.P.Fix("left", 0), "weakly");
        AssertNames(() => other.Q[0].Fix("left", 0), "whole vector");
        other.Q.Fix("top", (0, 0, 0));
        AssertNames(() => other.Solve(Square), "3 components", "2D");
    }

    private static T Held<T>(T problem)
        where T : IProblem
    {
        ((ScalarUnknown)problem.State.Unknown(0)).Fix("left", 0);
        return problem;
    }

    private static void AssertNames(TestDelegate action, params string[] words)
    {
        var error = Assert.Catch(action);
        Assert.That(
            error,
            Is.InstanceOf<SolveException>()
                .Or.InstanceOf<ArgumentException>()
                .Or.InstanceOf<InvalidOperationException>()
        );
        foreach (var word in words)
        {
            Assert.That(error.Message, Does.Contain(word));
        }
    }
}
