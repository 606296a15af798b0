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
internal sealed class LocalResiduals
{
    private static readonly ConditionalWeakTable<ProblemDefinition, LocalResiduals> Known = [];

    private readonly MixedElement _element;

    // For each field: ∫_S ψⱼ φᵢ,c as [component c, facet S, j, i], with φ the enriched basis.
    private readonly double[][] _facetMoments;

    private LocalResiduals(ProblemDefinition definition, MixedElement element)
    {
        _element = element;
        Basis = new CellBasis([.. element.Elements.Select((own, field) => DualBasis(own, definition.Unknowns[field].LocalProblems))], element.Basis.Copies);
        _facetMoments = Array.ConvertAll(element.Elements, FacetMoments);
    }

    /// <summary>For each copy and component of a field: the functions that give R_T, then those that give R_S on each facet.</summary>
    public CellBasis Basis { get; }

    public static LocalResiduals Of(ProblemSetup setup) => Known.GetValue(setup.Definition, definition => new LocalResiduals(definition, setup.Element));

    public static int FacetCount(Element element) => LocalProblems.FacetFunctionCount(element.Dimension, element.Degree);

    /// <summary>Where the coefficients of one component's R_T begin, or for a facet those of its R_S.</summary>
    public int Start(Block block, int component, int facet = -1)
    {
        var (perComponent, perFacet) = (Basis.Bases[block.Field].Count / block.Element.Basis.ValueSize, FacetCount(block.Element));
        return Basis.Start(block.Field, block.Copy) + component * perComponent + (facet < 0 ? 0 : perComponent - (_element.Dimension + 1 - facet) * perFacet);
    }

    /// <summary>All coefficients: [cell, function of <see cref="Basis"/>]. A point source counts as part of its cells' residuals.</summary>
    public double[] Coefficients(Integrator integrator, double[] u, Accuracy accuracy)
    {
        var sink = new CoefficientSink(Basis, new double[integrator.Space.Mesh.CellCount * Basis.Count]);
        Array.ForEach(integrator.Equation, integral => integrator.Add(integral, integral.Value, u, sink, accuracy));
        return sink.Values;
    }

    /// <summary>⟨R_∂T, w⟩_S as [cell, facet], over the fields whose test functions have some continuity. For the others there is nothing to share.</summary>
    public double[] FacetTerms(Integrator integrator, double[] u, FunctionSpace enriched, double[] w)
    {
        var sink = new FacetTermSink(this, enriched, w, new double[enriched.Mesh.CellCount * (_element.Dimension + 1)]);
        foreach (var integral in integrator.Equation.Where(integral => integral.Kind != IntegralKind.Point && sink.Blocks.Length > 0))
        {
            integrator.Add(integral, integral.Value, u, sink, Accuracy.Natural);
        }

        return sink.Values;
    }

    private static PolynomialBasis DualBasis(Element element, double[] solver)
    {
        var tests = LocalProblems.TestFunctions(element.Dimension, element.Degree, 1);
        var dual = tests.Combined([.. solver.Select((_, entry) => solver[entry % tests.Count * tests.Count + entry / tests.Count])]);
        return element.Basis.ValueSize == 1 ? dual : dual.Repeated(element.Basis.ValueSize);
    }

    private static double[] FacetMoments(Element element)
    {
        var (dimension, basis) = (element.Dimension, element.Enriched.Basis);
        var rule = Quadrature.Simplex(dimension - 1, element.Degree + basis.Degree);
        var psi = LocalProblems.TabulateFacetFunctions(dimension, element.Degree, rule.Points);
        return
        [
            .. Enumerable.Range(0, basis.ValueSize * (dimension + 1)).SelectMany(entry =>
                CellBasis.ReferenceTensor(psi, basis.Tabulate(Quadrature.OnFacet(dimension, entry % (dimension + 1), rule).Points, entry / (dimension + 1), default), rule.Weights)),
        ];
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
                    values[batch.Cells[side * Simd.Lanes + lane] * basis.Count + function] -= batch.Slots[(long)batch.Plan.Entries[entry] * Simd.Lanes + lane];
                }
            }
        }
    }

    private sealed unsafe class FacetTermSink(LocalResiduals residuals, FunctionSpace enriched, double[] w, double[] values) : Sink(new Arguments(residuals.Basis))
    {
        // Each block, with the first of its coefficients on the facets for each component.
        public (Block Block, int PerFacet, int[] Starts)[] Blocks { get; } =
        [
            .. residuals._element.Blocks.Where(block => block.Element.FacetDofs(0).Length > 0).Select(block => (
                enriched.Element.Blocks[block.Index],
                FacetCount(block.Element),
                Enumerable.Range(0, block.Element.Basis.ValueSize).Select(component => residuals.Start(block, component, facet: 0)).ToArray())),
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
            var (count, corners, width) = (block.Element.DofCount, block.Element.Dimension + 1, System.Numerics.Vector<double>.Count);
            var local = stackalloc double[count * Simd.Lanes];
            for (var lane = 0; lane < Simd.Lanes; lane++)
            {
                var dofs = enriched.DofsOf(batch.Cells[side * Simd.Lanes + lane], block);
                for (var i = 0; i < count; i++)
                {
                    local[i * Simd.Lanes + lane] = w[dofs[i]];
                }
            }

            var (moments, entries) = (residuals._facetMoments[block.Field], batch.Plan.Entries);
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
                                moment += moments[(component * corners * perFacet + j) * count + i] * NativeSimd.Load(local + i * Simd.Lanes + first);
                            }

                            term += moment * NativeSimd.Load(batch.Slots + (long)entries[side * residuals.Basis.Count + starts[component] + j] * Simd.Lanes + first);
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
