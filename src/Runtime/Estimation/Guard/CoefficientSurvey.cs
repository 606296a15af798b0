using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Elements;
using FormCompiler.Kernels;

namespace FormCompiler.Estimation;

/// <summary>
/// Looks for variation of the leading coefficient κ that no polynomial on a cell follows. It takes the trace of a
/// principal part's factors, at each quadrature point, as κ.
/// </summary>
/// <param name="mesh">The mesh.</param>
/// <param name="degree">The degree of the enriched dual's gradient.</param>
internal sealed unsafe class CoefficientSurvey(Mesh mesh, int degree) : Sink(new Arguments())
{
    // Keeps 1/κ finite where κ is zero.
    private const double LeastTrace = 1e-100;

    // Polynomials follow most of a jump's variance. This many times what they miss is the whole of it at a low degree.
    private const double MissedMargin = 8;

    private readonly OrthonormalPolynomials _polynomials = OrthonormalPolynomials.Get(mesh.Dimension, degree);
    private readonly ConcurrentDictionary<QuadratureRule, double[]> _tables = [];

    /// <summary>⟨κ⟩⟨1/κ⟩ − 1 in each cell, times the share of κ's variation that polynomials miss.</summary>
    public double[] Gaps { get; } = new double[mesh.CellCount];

    /// <summary>The geometric mean of the least and the greatest κ in each cell.</summary>
    public double[] Traces { get; } = new double[mesh.CellCount];

    public override double[][] Targets => [Gaps, Traces];

    [MethodImpl(Hot)]
    public override void Add(Batch batch)
    {
        var plan = batch.Plan;
        var rule = plan.Placement.Rule;
        var diagonal = Array.FindAll(plan.Kernel.Outputs, output => output.Test == output.Trial);
        var traces = new double[rule.Count];
        for (var lane = 0; lane < batch.Count; lane++)
        {
            Array.Fill(traces, LeastTrace);
            foreach (var output in diagonal)
            {
                var slot = batch.Slots + (long)plan.SlotOf(output) * Simd.Lanes + lane;
                var stride = plan.IsPerPoint(output) ? plan.PointStride * Simd.Lanes : 0;
                for (var point = 0; point < traces.Length; point++)
                {
                    traces[point] += Math.Abs(slot[(long)point * stride]);
                }
            }

            var cell = batch.Cells[lane];
            var least = traces.Min();
            var greatest = traces.Max();
            Traces[cell] += Math.Sqrt(least * greatest);
            if (greatest > least)
            {
                var missed = Math.Min(1, MissedShare(rule, traces));

                // Half of the gap suffices for a jump, but many thin layers need the whole.
                Gaps[cell] += Gap(rule, traces) * (Math.Min(1, MissedMargin * missed) + missed);
            }
        }
    }

    // The rule's layers along the facets have some negative weights, which would spoil a mean.
    [MethodImpl(Hot)]
    private static double Gap(QuadratureRule rule, double[] traces)
    {
        var volume = 0.0;
        var integral = 0.0;
        var integralOfInverse = 0.0;
        for (var point = 0; point < traces.Length; point++)
        {
            var weight = Math.Max(0, rule.Weights[point]);
            volume += weight;
            integral += weight * traces[point];
            integralOfInverse += weight / traces[point];
        }

        return Math.Max(0, integral * integralOfInverse / (volume * volume) - 1);
    }

    /// <summary>The share of the variance of κ that its projection onto the polynomials leaves.</summary>
    [MethodImpl(Hot)]
    private double MissedShare(QuadratureRule rule, double[] traces)
    {
        var table = _tables.GetOrAdd(rule, _polynomials.Tabulate);
        var count = _polynomials.Count;
        var weighted = new double[traces.Length];
        Vectors.Scale(traces, rule.Weights, weighted);
        var moments = new double[count];
        DenseMatrix.Combine(weighted, 0, new Rows(table, 0, count, traces.Length, count), moments, 0);

        var mean = moments[0] * table[0];
        var variance = 0.0;
        var missed = 0.0;
        for (var point = 0; point < traces.Length; point++)
        {
            var miss = traces[point];
            for (var i = 0; i < count; i++)
            {
                miss -= moments[i] * table[point * count + i];
            }

            var weight = Math.Max(0, rule.Weights[point]);
            variance += weight * (traces[point] - mean) * (traces[point] - mean);
            missed += weight * miss * miss;
        }

        return variance > 0 ? missed / variance : 0;
    }
}
