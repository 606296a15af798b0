using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Kernels;

namespace FormCompiler.Assembly;

/// <summary>Adds up a functional, cell by cell. An interior facet counts toward the cell on its plus side.</summary>
internal sealed unsafe class CellSink(double[] values) : Sink(new Arguments())
{
    public override double[][] Targets => [values];

    [MethodImpl(Hot)]
    public override void Add(Batch batch)
    {
        var lanes = batch.Slots + (long)batch.Plan.Entries[0] * Simd.Lanes;
        for (var lane = 0; lane < batch.Count; lane++)
        {
            values[batch.Cells[lane]] += Weight * lanes[lane];
        }
    }
}
