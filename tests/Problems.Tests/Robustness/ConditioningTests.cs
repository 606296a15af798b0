using FormCompiler;
using static FormCompiler.Notation;

namespace Problems.Tests.Robustness;

/// <summary>Systems that are singular, or that round-off makes seem so.</summary>
internal sealed class ConditioningTests
{
    [Test]
    public void ASlenderStripKeepsItsDigits([Values(1000, 3000, 10_000)] double length)
    {
        var strip = new BentStrip { Length = length };
        strip.U.Fix("left", (0, 0));
        Assert.That(strip.Solve(strip.Mesh()).Evaluate(strip.Goals.Tip), Is.EqualTo(1).Within(1e-8));

        var result = strip.Solve(strip.Mesh(), strip.Goals.Tip, 1e-4);
        Assert.That(result.Converged, result.ToString);
        Assert.That(result.Value, Is.EqualTo(1).Within(result.ErrorBound));
    }

    [Test]
    public void ASlenderStripThatCanSlideIsSingular()
    {
        var strip = new BentStrip { Length = 3000 };
        strip.U[0].Fix("left", 0);
        Assert.That(
            () => strip.Solve(strip.Mesh()),
            Throws.InstanceOf<SolveException>().With.Message.Contains("singular")
        );
    }

    [Test]
    public void AStiffLayerGivesTheRightValueOrBlamesRoundOff([Values(1e9, 1e12, 1e14, 1e16, 1e20)] double contrast)
    {
        var mesh = Mesh.UnitSquare(32, 32)
            .WithCellRegion("air", _ => true)
            .WithCellRegion("metal", point => point.X is > 0.25 and < 0.5);
        var slab = new Slab { K = ScalarField.ByRegion(("air", 1), ("metal", contrast)) };
        slab.U.Fix("left", 0);
        slab.U.Fix("right", 1);
        try
        {
            Assert.That(slab.Solve(mesh)[slab.U].At(0.3, 0.5), Is.EqualTo(1.0 / 3).Within(1e-7));
        }
        catch (SolveException error) when (contrast > 1e12)
        {
            Assert.That(error.Message, Does.Contain("round-off").And.Contain("contrast"));
        }
    }

    [Test]
    public void ARegionWithNoEquationIsNamed()
    {
        var slab = new Slab { K = new(point => point.X < 0.5 ? 1 : 0) };
        slab.U.Fix("left", 0);
        Assert.That(
            () => slab.Solve(Mesh.UnitSquare(4, 4)),
            Throws.InstanceOf<SolveException>().With.Message.Contains("no equation")
        );
    }

    [Test]
    public void AMissingGaugeIsNamed()
    {
        var magnet = new Ungauged();
        magnet.A.Fix(Region.Boundary, (0, 0));
        Assert.That(
            () => magnet.Solve(Mesh.UnitSquare(4, 4)),
            Throws.InstanceOf<SolveException>().With.Message.Contains("gauge")
        );
    }
}

/// <summary>Bent by an end moment, so that the solution is quadratic and the tip deflects by 1.</summary>
[Problem(Cell.Triangle)]
internal sealed partial class BentStrip
{
    public double Length { get; init; }

    public Mesh Mesh() => FormCompiler.Mesh.Rectangle((0, -0.5), (Length, 0.5), 200, 2);

    [Residual]
    private Form F([Lagrange(2)] Vector u, Vector v) =>
        Inner(Sym(Grad(u)), Grad(v)) * dx == -2 / (Length * Length) * y * v[0] * ds["right"];

    [Goal]
    private Form Tip(Vector u) => u[1] * ds["right"];
}

[Problem(Cell.Triangle)]
internal sealed partial class Slab
{
    public required ScalarField K { get; init; }

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => K * Dot(Grad(u), Grad(v)) * dx;
}

[Problem(Cell.Triangle)]
internal sealed partial class Ungauged
{
    [Residual]
    private Form F([Nedelec(1)] Vector a, Vector v) => (Rot(a) * Rot(v) - v[0]) * dx;
}
