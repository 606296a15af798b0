using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Kernels;
using FormCompiler.Spaces;
using Lanes = System.Numerics.Vector<double>;

namespace FormCompiler.Estimation;

/// <summary>
/// Weighs each facet residual with a function w of the enriched space, without storing the residuals. It covers the
/// fields whose test functions have some continuity. For the others, neighbouring cells have nothing to share.
/// </summary>
internal sealed unsafe class FacetTermSink : Sink
{
    private readonly ResidualBasis _basis;
    private readonly FunctionSpace _enriched;
    private readonly double[] _w;
    private readonly double[] _terms;
    private readonly SharedBlock[] _blocks;

    private FacetTermSink(ResidualBasis basis, FunctionSpace enriched, double[] w)
        : base(new Arguments(basis.Functions))
    {
        _basis = basis;
        _enriched = enriched;
        _w = w;
        _terms = new double[enriched.Mesh.CellCount * (enriched.Mesh.Dimension + 1)];
        _blocks = [.. basis.Element.Blocks.Where(block => block.Element.FacetDofs(0).Length > 0).Select(Describe)];
    }

    public override double[][] Targets => [_terms];

    /// <summary>⟨R_∂T, w⟩_S as [cell, facet].</summary>
    public static double[] Assemble(Integrator integrator, double[] u, double[] w)
    {
        var sink = new FacetTermSink(integrator.Setup.ResidualBasis, integrator.Space.Enriched, w);
        if (sink._blocks.Length > 0)
        {
            foreach (var integral in integrator.Equation.Where(integral => integral.Kind != IntegralKind.Point))
            {
                integrator.Add(integral, integral.Value, u, sink, Accuracy.Natural);
            }
        }

        return sink._terms;
    }

    [MethodImpl(Hot)]
    public override void Add(Batch batch)
    {
        for (var side = 0; side < batch.Plan.Placement.Sides; side++)
        {
            foreach (var block in _blocks)
            {
                Add(batch, side, block);
            }
        }
    }

    private SharedBlock Describe(Block block)
    {
        var starts = new int[block.Element.Basis.ValueSize];
        for (var component = 0; component < starts.Length; component++)
        {
            starts[component] = _basis.FacetStart(block, component, facet: 0);
        }

        var enriched = _enriched.Element.Blocks[block.Index];
        return new SharedBlock(enriched, ResidualBasis.CountPerFacet(block.Element), starts);
    }

    [MethodImpl(Hot)]
    [SkipLocalsInit]
    private void Add(Batch batch, int side, SharedBlock block)
    {
        var count = block.Enriched.Element.DofCount;
        var corners = block.Enriched.Element.Dimension + 1;
        var cells = batch.Cells.AsSpan(side * Simd.Lanes, Simd.Lanes);

        // The coefficients of w: [dof, lane].
        var w = stackalloc double[count * Simd.Lanes];
        for (var lane = 0; lane < Simd.Lanes; lane++)
        {
            var dofs = _enriched.DofsOf(cells[lane], block.Enriched);
            for (var i = 0; i < count; i++)
            {
                w[i * Simd.Lanes + lane] = _w[dofs[i]];
            }
        }

        var entries = batch.Plan.Entries.AsSpan(side * _basis.Functions.Count);
        for (var first = 0; first < batch.Count; first += Lanes.Count)
        {
            var end = Math.Min(batch.Count, first + Lanes.Count);
            for (var facet = 0; facet < corners; facet++)
            {
                var term = Term(block, facet, w + first, batch.Slots + first, entries);
                for (var lane = first; lane < end; lane++)
                {
                    _terms[cells[lane] * corners + facet] -= term[lane - first];
                }
            }
        }
    }

    /// <summary>The sum over the facet's functions ψⱼ of F's coefficient for ψⱼ times ∫ ψⱼ w.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Term(SharedBlock block, int facet, double* w, double* slots, ReadOnlySpan<int> entries)
    {
        var moments = _basis.FacetMoments[block.Enriched.Field];
        var count = block.Enriched.Element.DofCount;
        var perFacet = block.PerFacet;
        var perComponent = (block.Enriched.Element.Dimension + 1) * perFacet;
        var term = Lanes.Zero;
        for (var component = 0; component < block.Starts.Length; component++)
        {
            for (var j = facet * perFacet; j < (facet + 1) * perFacet; j++)
            {
                var row = (component * perComponent + j) * count;
                var moment = Lanes.Zero;
                for (var i = 0; i < count; i++)
                {
                    moment += moments[row + i] * NativeSimd.Load(w + i * Simd.Lanes);
                }

                var slot = entries[block.Starts[component] + j];
                term += moment * NativeSimd.Load(slots + (long)slot * Simd.Lanes);
            }
        }

        return term;
    }

    /// <summary>A block whose test functions neighbouring cells share.</summary>
    /// <param name="Enriched">The block in the enriched space.</param>
    /// <param name="PerFacet">The number of coefficients of one component's residual on one facet.</param>
    /// <param name="Starts">For each component, the first of its facets' functions in the residual basis.</param>
    private sealed record SharedBlock(Block Enriched, int PerFacet, int[] Starts);
}
