using FormCompiler;
using static FormCompiler.Notation;

namespace Problems.Tests.Curved;

/// <summary>The bound holds on the exact geometry of a sketch.</summary>
internal sealed class SketchSolveTests
{
    [Test]
    public void TwoCirclesThatNearlyTouchHaveTheirCapacitance()
    {
        var gap = Sketch.Disc((0, 0), 2, "outer") - Sketch.Disc((0.6, 0.79), 1, "inner");
        var problem = new PlaneField();
        problem.U.Fix("outer", 0);
        problem.U.Fix("inner", 1);
        var exact = 2 * Math.PI / Math.Acosh((5 - 0.36 - 0.79 * 0.79) / 4);
        AssertKeeps(problem.Solve(gap.ToMesh(), problem.U.Reaction("inner"), 1e-7), exact);
    }

    // Between confocal spheroids with the foci ±1, the potential is linear in atanh(1 / a).
    [Test]
    public void ARevolvedShellHasItsCapacitance()
    {
        static Sketch Spheroid(double a, string name) => Sketch.Ellipse((0, 0), Math.Sqrt(a * a - 1), a, name);
        var section = (Spheroid(3, "outer") - Spheroid(1.5, "inner")) & Sketch.Rectangle((0, 0), (4, 4));
        var problem = new SolidField();
        problem.U.Fix("outer", 0);
        problem.U.Fix("inner", 1);
        var exact = 0.5 / (Math.Atanh(1 / 1.5) - Math.Atanh(1 / 3.0));
        AssertKeeps(problem.Solve(section.Revolve(0.5).ToMesh(), problem.U.Reaction("inner"), 1e-5), exact);
    }

    private static void AssertKeeps(AdaptiveResult result, double exact)
    {
        Assert.That(result.Converged, result.Summary);
        Assert.That(result.Value, Is.EqualTo(exact).Within(result.ErrorBound));
    }
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class PlaneField
{
    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => Dot(Grad(u), Grad(v)) * dx;
}

[Problem(Cell.Tetrahedron, AdaptDegree = true)]
internal sealed partial class SolidField
{
    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => Dot(Grad(u), Grad(v)) * dx;
}
