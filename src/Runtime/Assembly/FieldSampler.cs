using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Elements;
using FormCompiler.Kernels;
using FormCompiler.Problems;
using FormCompiler.Spaces;

namespace FormCompiler.Assembly;

/// <summary>Reads one component of a field at the same points of many cells. Every process reads them all.</summary>
internal sealed class FieldSampler(ProblemSetup setup, FunctionSpace space, Workers workers)
{
    private readonly InputBinder _binder = new(setup, space);
    private readonly QuadratureChoice _quadrature = new(setup, space);
    private readonly Scheduler _scheduler = new(space, workers);

    /// <summary>The values as [cell of the list, point].</summary>
    /// <param name="kernel">The component's kernel, or null for zero.</param>
    /// <param name="u">The coefficients of the unknowns.</param>
    /// <param name="cells">Distinct cells.</param>
    /// <param name="points">The points. The kernel keeps a plan for them, so equal ones should be one instance.</param>
    /// <param name="geometry">The space's mesh, or the same cells with other maps.</param>
    public double[] Sample(Kernel? kernel, double[] u, int[] cells, QuadratureRule points, Mesh geometry)
    {
        var values = new double[checked(cells.Length * points.Count)];
        if (kernel is null)
        {
            return values;
        }

        var rows = new int[geometry.CellCount];
        for (var row = 0; row < cells.Length; row++)
        {
            rows[cells[row]] = row;
        }

        var sink = new SampleSink(rows, values);
        CellSet[] sets = [.. new CellSet(cells) { IsPointValue = true }.SplitByCurvature(geometry)];
        var plans = Array.ConvertAll(sets, set =>
            _quadrature
                .VariantFor(set, kernel)
                .PlanFor(space.Element.Basis, sink.Arguments, set.Place(geometry.Dimension, points))
        );
        _scheduler.RunInThreads(domain: null, sets, plans, _binder.Bind(kernel, u) with { Geometry = geometry }, sink);
        return values;
    }

    private sealed unsafe class SampleSink(int[] rows, double[] values) : Sink(new Arguments())
    {
        public override double[][] Targets => [];

        [MethodImpl(Hot)]
        public override void Add(Batch batch)
        {
            var plan = batch.Plan;
            var count = plan.Placement.Rule.Count;
            foreach (var output in plan.Kernel.Outputs)
            {
                for (var point = 0; point < count; point++)
                {
                    var lanes = batch.Slots + (long)plan.SlotOf(output, point) * Simd.Lanes;
                    for (var lane = 0; lane < batch.Count; lane++)
                    {
                        values[rows[batch.Cells[lane]] * count + point] = lanes[lane];
                    }
                }
            }
        }
    }
}
