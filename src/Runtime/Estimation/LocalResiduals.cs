using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Contract;
using FormCompiler.Elements;
using FormCompiler.Kernels;
using FormCompiler.Problems;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>
/// The cell and facet residuals of r(v) = −F(u; v) = Σ_T ⟨R_T, v⟩_T + ⟨R_∂T, v⟩_∂T, on the reference cell. The compiler has inverted
/// the local problems, so combinations of bubbles and cones exist whose residuals are the coefficients of R_T and R_∂T themselves.
/// </summary>
internal static class LocalResiduals
{
    /// <summary>All coefficients: [cell, function of <see cref="ResidualBasis"/>]. A point source counts as part of its cells' residuals.</summary>
    public static double[] Coefficients(Integrator integrator, double[] u, Accuracy accuracy)
    {
        var basis = integrator.Setup.Definition.ResidualBasis.Functions;
        var sink = new CoefficientSink(basis, new double[integrator.Space.Mesh.CellCount * basis.Count]);
        Array.ForEach(integrator.Equation, integral => integrator.Add(integral, integral.Value, u, sink, accuracy));
        return sink.Values;
    }

    /// <summary>⟨R_∂T, w⟩_S as [cell, facet], over the fields whose test functions have some continuity. For the others there is nothing to share.</summary>
    public static double[] FacetTerms(Integrator integrator, double[] u, FunctionSpace enriched, double[] w)
    {
        var sink = new FacetTermSink(
            integrator.Setup.Definition.ResidualBasis,
            enriched,
            w,
            new double[enriched.Mesh.CellCount * (enriched.Mesh.Dimension + 1)]
        );
        foreach (
            var integral in integrator.Equation.Where(integral =>
                integral.Kind != IntegralKind.Point && sink.Blocks.Length > 0
            )
        )
        {
            integrator.Add(integral, integral.Value, u, sink, Accuracy.Natural);
        }

        return sink.Values;
    }

    private sealed unsafe class CoefficientSink(CellBasis basis, double[] values) : Sink(new Arguments(basis))
    {
        public double[] Values => values;

        public override double[][] Targets => [values];

        [MethodImpl(Hot)]
        public override void Add(Batch batch)
        {
            for (var entry = 0; entry < batch.Plan.Entries.Length; entry++)
            {
                var (side, function) = Math.DivRem(entry, basis.Count);
                for (var lane = 0; lane < batch.Count; lane++)
                {
                    values[batch.Cells[side * Simd.Lanes + lane] * basis.Count + function] -= batch.Slots[
                        (long)batch.Plan.Entries[entry] * Simd.Lanes + lane
                    ];
                }
            }
        }
    }

    private sealed unsafe class FacetTermSink(
        ResidualBasis residuals,
        FunctionSpace enriched,
        double[] w,
        double[] values
    ) : Sink(new Arguments(residuals.Functions))
    {
        // Each block, with the first of its coefficients on the facets for each component.
        public (Block Block, int PerFacet, int[] Starts)[] Blocks { get; } =
        [
            .. residuals
                .Element.Blocks.Where(block => block.Element.FacetDofs(0).Length > 0)
                .Select(block =>
                    (
                        enriched.Element.Blocks[block.Index],
                        ResidualBasis.CountPerFacet(block.Element),
                        Enumerable
                            .Range(0, block.Element.Basis.ValueSize)
                            .Select(component => residuals.FacetStart(block, component, facet: 0))
                            .ToArray()
                    )
                ),
        ];

        public double[] Values => values;

        public override double[][] Targets => [values];

        [MethodImpl(Hot)]
        public override void Add(Batch batch)
        {
            for (var side = 0; side < batch.Plan.Placement.Sides; side++)
            {
                foreach (var (block, perFacet, starts) in Blocks)
                {
                    Add(batch, side, block, perFacet, starts);
                }
            }
        }

        [MethodImpl(Hot)]
        [SkipLocalsInit]
        private void Add(Batch batch, int side, Block block, int perFacet, int[] starts)
        {
            var (count, corners, width) = (
                block.Element.DofCount,
                block.Element.Dimension + 1,
                System.Numerics.Vector<double>.Count
            );
            var local = stackalloc double[count * Simd.Lanes];
            for (var lane = 0; lane < Simd.Lanes; lane++)
            {
                var dofs = enriched.DofsOf(batch.Cells[side * Simd.Lanes + lane], block);
                for (var i = 0; i < count; i++)
                {
                    local[i * Simd.Lanes + lane] = w[dofs[i]];
                }
            }

            var (moments, entries) = (residuals.FacetMoments[block.Field], batch.Plan.Entries);
            for (var first = 0; first < batch.Count; first += width)
            {
                for (var facet = 0; facet < corners; facet++)
                {
                    var term = System.Numerics.Vector<double>.Zero;
                    for (var component = 0; component < starts.Length; component++)
                    {
                        for (var j = facet * perFacet; j < (facet + 1) * perFacet; j++)
                        {
                            var moment = System.Numerics.Vector<double>.Zero;
                            for (var i = 0; i < count; i++)
                            {
                                moment +=
                                    moments[(component * corners * perFacet + j) * count + i]
                                    * NativeSimd.Load(local + i * Simd.Lanes + first);
                            }

                            term +=
                                moment
                                * NativeSimd.Load(
                                    batch.Slots
                                        + (long)entries[side * residuals.Functions.Count + starts[component] + j]
                                            * Simd.Lanes
                                        + first
                                );
                        }
                    }

                    for (var lane = first; lane < Math.Min(batch.Count, first + width); lane++)
                    {
                        values[batch.Cells[side * Simd.Lanes + lane] * corners + facet] -= term[lane - first];
                    }
                }
            }
        }
    }
}
