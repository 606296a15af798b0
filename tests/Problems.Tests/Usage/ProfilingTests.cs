using FormCompiler;
using static FormCompiler.Notation;

namespace Problems.Tests.Usage;

/// <summary>Kernels run on their own, and a parameter that only a getter can compute.</summary>
internal sealed partial class ProfilingTests
{
    // On the one cell (0, 1), the first entries are ∫ k φ₀′² = k and ∫ u = 3.
    [Test]
    public void ARunnerComputesTheElementTensor()
    {
        var problem = new Rod { Layers = [2, 5] };
        problem.U.StartFrom(3);
        var kernels = problem.Kernels(Mesh.UnitInterval(1), cellCount: 11).ToDictionary(kernel => kernel.Name);
        Assert.That(kernels["F dx Jacobian"].Run(), Is.EqualTo(7).Within(1e-14));
        Assert.That(kernels["Total dx value"].Run(), Is.EqualTo(3).Within(1e-14));
        Assert.That(kernels.Keys, Does.Contain("F dx enriched adjoint").And.Contain("F dx local residuals"));
    }

    [Test]
    public void SensitivitiesRefuseAGetterThatCannotBeFollowed()
    {
        var problem = new Rod { Layers = [2, 5] };
        problem.U.Fix("left", 0);
        Assert.That(
            () => problem.Solve(Mesh.UnitInterval(4)).Sensitivities(problem.Goals.Total),
            Throws.InvalidOperationException.With.Message.Contains("Stiffness")
        );
    }

    [Problem(Cell.Interval)]
    private sealed partial class Rod
    {
        public double[] Layers { get; init; }

        private double Stiffness => Layers.Sum();

        [Residual]
        private Form F([Lagrange(1)] Scalar u, Scalar v) => (Stiffness * Dot(Grad(u), Grad(v)) - v) * dx;

        [Goal]
        private Form Total(Scalar u) => u * dx;
    }
}
