using FormCompiler;
using static FormCompiler.Notation;

namespace Problems.Tests.Usage;

/// <summary>Tables, lists, principal values and limits in forms.</summary>
internal sealed class MaterialLawTests
{
    private static readonly Mesh Square = Mesh.UnitSquare(4, 4);

    // By Kirchhoff's transform, the flux is the integral of k dT.
    [Test]
    public void ATableOfAnyLengthIsReadAtEachSolve([Values(2, 3, 200)] int rows)
    {
        (double Kelvin, double K)[] table =
        [
            .. Enumerable.Range(0, rows).Select(i => (300 + 600.0 * i / (rows - 1), 20 + 5 * Math.Sin(3.0 * i / rows))),
        ];
        var flux = table.Zip(table.Skip(1), (a, b) => (a.K + b.K) / 2 * (b.Kelvin - a.Kelvin)).Sum();
        var bar = new TabledBar { Conductivity = new(table) };
        bar.T.Fix("left", 300);
        bar.T.Fix("right", 900);
        var result = bar.Solve(Square, bar.T.Reaction("right"), 0.1);
        Assert.That(result.Converged, result.ToString);
        Assert.That(result.Value, Is.EqualTo(flux).Within(result.ErrorBound));
        Assert.That(bar.Solve(Square).NewtonIterations, Is.AtMost(8));
    }

    [Test]
    public void ATableIsConstantBeyondItsEndsAndMustAscend()
    {
        var table = new LookupTable((1, 10), (3, 20));
        Assert.That(new[] { table.At(0), table.At(2), table.At(4) }, Is.EqualTo(new[] { 10.0, 15, 20 }));
        Assert.That(() => new LookupTable((1, 10), (1, 20)), Throws.ArgumentException.With.Message.Contains("Row 1"));
        Assert.That(() => new LookupTable(), Throws.ArgumentException);
    }

    [Test]
    public void AReadPastTheEndOfAListMattersOnlyWhereItIsUsed()
    {
        var problem = new Listed { Terms = [1, 2] };
        var solution = problem.Solve(Square);
        Assert.That(solution.Evaluate(problem.Goals.Guarded), Is.EqualTo(3).Within(1e-13));
        Assert.That(
            () => solution.Evaluate(problem.Goals.Unguarded),
            Throws.InstanceOf<SolveException>().With.Message.Contains("past the end")
        );
    }

    // The stretches are equal everywhere at the start, and two of them stay so.
    [Test]
    public void AnOgdenCubeUnderTension()
    {
        const double Stretch = 1.2;
        var cube = new OgdenCube { Traction = Math.Pow(Stretch, OgdenCube.Exponent - 1) - 1 / Stretch };
        cube.U[0].Fix("left", 0);
        cube.U[1].Fix("y = 0", 0);
        cube.U[2].Fix("z = 0", 0);
        var mesh = Mesh.UnitCube(2, 2, 2)
            .WithFacetRegion("y = 0", point => point.Y == 0)
            .WithFacetRegion("z = 0", point => point.Z == 0);
        var solution = cube.Solve(mesh);
        Assert.That(solution.Evaluate(cube.Goals.Greatest), Is.EqualTo(Stretch).Within(1e-9));
        Assert.That(solution.Evaluate(cube.Goals.Least), Is.EqualTo(1).Within(1e-9));
        Assert.That(solution.NewtonIterations, Is.AtMost(6));
        Assert.That(solution.Rescue, Is.EqualTo(NewtonRescue.None));
    }

    [Test]
    public void FunctionsOfATensorAgreeWithAlgebraToSecondOrder([Values(0, 1e-9, 1e-5, 1e-3, 0.3)] double spread)
    {
        var problem = new Spectral { Spread = spread };
        var solution = problem.Solve(Mesh.UnitCube(1, 1, 1));
        Assert.That(solution.Evaluate(problem.Goals.Mismatch), Is.LessThan(1e-5));
        Assert.That(solution.Evaluate(problem.Goals.InvariantMismatch), Is.LessThan(1e-12));
    }

    [Test]
    public void AQuotientTakesItsLimitOnTheAxis()
    {
        var problem = new Listed { Terms = [] };
        var solution = problem.Solve(Square);
        Assert.That(solution.Evaluate(problem.Goals.OverRadius), Is.EqualTo(1.4).Within(1e-9));
        Assert.That(() => solution.Evaluate(problem.Goals.Pole), Throws.InstanceOf<SolveException>());
    }
}

[Problem(Cell.Triangle)]
internal sealed partial class TabledBar
{
    public required LookupTable Conductivity { get; init; }

    [Residual]
    private Form F([Lagrange(2)] Scalar t, Scalar v) => Lookup(Conductivity, t) * Dot(Grad(t), Grad(v)) * dx;
}

/// <summary>u = x (1 + y).</summary>
[Problem(Cell.Triangle)]
internal sealed partial class Listed
{
    public required double[] Terms { get; init; }

    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => (u - x * (1 + y)) * v * dx;

    [Goal]
    private Form Guarded()
    {
        Scalar sum = 0;
        for (var i = 0; i < 4; i++)
        {
            if (i < Terms.Length)
            {
                sum += Terms[i];
            }
        }

        return sum * dx;
    }

    [Goal]
    private Form Unguarded() => Terms[3] * x * dx;

    [Goal]
    private Form OverRadius(Scalar u) => u / x * Dirac(0, 0.4);

    [Goal]
    private Form Pole(Scalar u) => (u + 1) / x * Dirac(0, 0.4);
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class OgdenCube
{
    public const double Exponent = 3.5;

    public double Traction { get; init; }

    private static Tensor Deformation(Vector u) => Identity + Grad(u);

    private static Tensor Squared(Vector u) => Deformation(u).T * Deformation(u);

    [Energy]
    private Form W([Lagrange(1)] Vector u) =>
        (Tr(TensorFunction(square => Pow(square, Exponent / 2), Squared(u))) / Exponent - Log(Det(Deformation(u)))) * dx
        - Traction * u[0] * ds["right"];

    [Goal]
    private Form Greatest(Vector u) => Sqrt(PrincipalValues(Squared(u))[0]) * dx;

    [Goal]
    private Form Least(Vector u) => Sqrt(PrincipalValues(Squared(u))[2]) * dx;
}

/// <summary>
/// A tensor whose principal values differ by about the spread, and whose derivatives do not shrink with it.
/// </summary>
[Problem(Cell.Tetrahedron)]
internal sealed partial class Spectral
{
    public double Spread { get; init; }

    private Tensor A =>
        2 * Identity
        + Spread * Mat(Vec(1, 0.3, -0.2), Vec(0.3, -1, 0.7), Vec(-0.2, 0.7, 0.4))
        + (x - 0.5) * Mat(Vec(0.2, 1, 2), Vec(1, -3, 0.5), Vec(2, 0.5, 1));

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => (u - 1) * v * dx;

    [Goal]
    private Form Mismatch()
    {
        var difference = TensorFunction(value => 1 / value, A) - Inv(A);
        return (Norm(difference) + Norm(Dx(difference, 0)) + Norm(Dx(Dx(difference, 0), 0)) / 100)
            * Dirac(0.5, 0.3, 0.2);
    }

    [Goal]
    private Form InvariantMismatch()
    {
        var values = PrincipalValues(A);
        return (
                Abs(values[0] * values[1] * values[2] - Det(A))
                + Abs(Dot(values, values) - Inner(A, A))
                + Max(values[1] - values[0], 0)
                + Max(values[2] - values[1], 0)
            ) * dx;
    }
}
