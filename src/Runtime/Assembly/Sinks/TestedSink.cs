using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Kernels;
using FormCompiler.Spaces;

namespace FormCompiler.Assembly;

/// <summary>
/// Applies a linear form to given functions, cell by cell: values[k][cell] gains the form at functions[k] restricted to
/// the cell.
/// </summary>
internal sealed unsafe class TestedSink(FunctionSpace space, double[][] functions, double[][] values)
    : Sink(new Arguments(space.Element.Basis))
{
    public override double[][] Targets => values;

    [MethodImpl(Hot)]
    public override void Add(Batch batch)
    {
        var entries = batch.Plan.Entries;
        for (var side = 0; side < batch.Plan.Placement.Sides; side++)
        {
            for (var lane = 0; lane < batch.Count; lane++)
            {
                var cell = batch.Cells[side * Simd.Lanes + lane];
                var dofs = space.DofsOf(cell);
                var slots = batch.Slots + lane;
                for (var k = 0; k < functions.Length; k++)
                {
                    var function = functions[k];
                    var sum = 0.0;
                    for (var local = 0; local < dofs.Length; local++)
                    {
                        sum += function[dofs[local]] * slots[(long)entries[side * dofs.Length + local] * Simd.Lanes];
                    }

                    values[k][cell] += Weight * sum;
                }
            }
        }
    }
}
