using FormCompiler;
using static FormCompiler.Notation;

namespace Problems.Tests.Usage;

internal sealed class FieldArithmeticTests
{
    private static readonly Mesh Square = Mesh.UnitSquare(3, 3);

    [Test]
    public void SumsAndMultiplesOfFieldsAreFields()
    {
        var now = Projected(new(point => point.X), Square);
        var old = Projected(new(point => point.Y), Square.Refine());
        var speed = 2 * (now - old) / 0.5 - new ScalarField(point => point.X * point.Y) + 1;
        Assert.That(speed.At(0.7, 0.2), Is.EqualTo(4 * 0.5 - 0.14 + 1).Within(1e-12));
        Assert.That(Projected(now - 3 * old, Square).At(0.7, 0.2), Is.EqualTo(0.1).Within(1e-12));

        var vector = 2 * new VectorField(point => (point.X, 1)) - new VectorField((1, 5));
        Assert.That(vector.At(0.25, 0)[0], Is.EqualTo(-0.5));
        Assert.That(() => now / 0, Throws.ArgumentException);
    }

    [Test]
    public void AFieldThatIsUpdatedInALoopCallsItsFunctionOnce()
    {
        var calls = 0;
        var start = new ScalarField(point => point.X + 0 * calls++);
        var step = Projected(new(point => point.Y), Square);
        var field = start;
        for (var i = 0; i < 1000; i++)
        {
            field = (field + start) / 2 + step / 2;
        }

        Assert.That(field.At(0.3, 0.4), Is.EqualTo(0.7).Within(1e-12));
        Assert.That(calls, Is.EqualTo(1));
    }

    [Test]
    public void SolutionsOnManyMeshesAreMerged()
    {
        var sum = new ScalarField(0);
        for (var divisions = 1; divisions <= 12; divisions++)
        {
            sum += Projected(new(point => point.X - point.Y), Mesh.UnitSquare(divisions, 2));
        }

        Assert.That(sum.At(0.6, 0.1), Is.EqualTo(6).Within(1e-11));
    }

    [Test]
    public void AFieldThatJumpsAndHasNoSideIsNoted([Values] bool jumps)
    {
        var problem = new Unsided { K = new(point => jumps && point.X > 0.5 ? 10 : 1 + point.Y) };
        var solution = problem.Solve(Mesh.UnitSquare(4, 4));
        Assert.That(solution.Notes, Has.Count.EqualTo(jumps ? 1 : 0));
        Assert.That(solution.ToString().Contains("Avg(K)", StringComparison.Ordinal), Is.EqualTo(jumps));
    }

    private static ScalarField Projected(ScalarField field, Mesh mesh)
    {
        var problem = new Unsided { K = field };
        return problem.Solve(mesh)[problem.U];
    }
}

[Problem(Cell.Triangle)]
internal sealed partial class Unsided
{
    public required ScalarField K { get; init; }

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => (u - K) * v * dx;

    [Goal]
    private Form Flux(Scalar u) => K * Avg(Dx(u, 0)) * dS;
}
