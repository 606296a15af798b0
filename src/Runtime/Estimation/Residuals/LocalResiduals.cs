using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Contract;
using FormCompiler.Kernels;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>
/// The cell and facet residuals of r(v) = −F(u; v) = Σ_T ⟨R_T, v⟩_T + ⟨R_∂T, v⟩_∂T, on the reference cell. Their
/// coefficients are the values of r at the functions of the <see cref="ResidualBasis"/>.
/// </summary>
internal static class LocalResiduals
{
    /// <summary>All coefficients, as [cell, function]. A point source counts as part of its cells' residuals.</summary>
    public static double[] Coefficients(Integrator integrator, double[] u, Accuracy accuracy)
    {
        var basis = integrator.Setup.ResidualBasis.Functions;
        var coefficients = new double[integrator.Space.Mesh.CellCount * basis.Count];
        var sink = new CoefficientSink(basis, coefficients);
        foreach (var integral in integrator.Equation)
        {
            integrator.Add(integral, integral.Value, u, sink, accuracy);
        }

        return coefficients;
    }

    private sealed unsafe class CoefficientSink(CellBasis basis, double[] coefficients) : Sink(new Arguments(basis))
    {
        public override double[][] Targets => [coefficients];

        [MethodImpl(Hot)]
        public override void Add(Batch batch)
        {
            for (var side = 0; side < batch.Plan.Placement.Sides; side++)
            {
                for (var function = 0; function < basis.Count; function++)
                {
                    var lanes = batch.Slots + (long)batch.Plan.Entries[side * basis.Count + function] * Simd.Lanes;
                    for (var lane = 0; lane < batch.Count; lane++)
                    {
                        var cell = batch.Cells[side * Simd.Lanes + lane];
                        coefficients[cell * basis.Count + function] -= lanes[lane];
                    }
                }
            }
        }
    }
}
