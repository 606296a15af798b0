using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Kernels;

namespace FormCompiler.Estimation;

/// <summary>
/// Looks for jumps of the leading coefficient κ inside cells. It takes the trace of a principal part's factors, at each
/// quadrature point, as κ.
/// </summary>
internal sealed unsafe class CoefficientSurvey(int cellCount) : Sink(new Arguments())
{
    /// <summary>A coefficient that varies by less than this factor within a cell may just be smooth.</summary>
    public const double LeastContrast = 1.5;

    // Keeps 1/κ finite where κ is zero.
    private const double LeastTrace = 1e-100;

    /// <summary>⟨κ⟩⟨1/κ⟩ − 1 in the cut cells, and zero in the others.</summary>
    public double[] Gaps { get; } = new double[cellCount];

    /// <summary>The geometric mean of the least and the greatest κ in each cell.</summary>
    public double[] Traces { get; } = new double[cellCount];

    public override double[][] Targets => [Gaps, Traces];

    [MethodImpl(Hot)]
    public override void Add(Batch batch)
    {
        var plan = batch.Plan;
        var weights = plan.Placement.Rule.Weights;
        var diagonal = Array.FindAll(plan.Kernel.Outputs, output => output.Test == output.Trial);
        for (var lane = 0; lane < batch.Count; lane++)
        {
            var least = double.MaxValue;
            var greatest = 0.0;
            var volume = 0.0;
            var integral = 0.0;
            var integralOfInverse = 0.0;
            for (var point = 0; point < weights.Length; point++)
            {
                var trace = LeastTrace;
                foreach (var output in diagonal)
                {
                    trace += Math.Abs(batch.Slots[(long)plan.SlotOf(output, point) * Simd.Lanes + lane]);
                }

                // The rule's layers along the facets have some negative weights, which would spoil a mean.
                var weight = Math.Max(0, weights[point]);
                least = Math.Min(least, trace);
                greatest = Math.Max(greatest, trace);
                volume += weight;
                integral += weight * trace;
                integralOfInverse += weight / trace;
            }

            var cell = batch.Cells[lane];
            Traces[cell] += Math.Sqrt(least * greatest);
            if (greatest > LeastContrast * least)
            {
                Gaps[cell] += Math.Max(0, integral * integralOfInverse / (volume * volume) - 1);
            }
        }
    }
}
