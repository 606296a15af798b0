using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Kernels;
using FormCompiler.Spaces;

namespace FormCompiler.Assembly;

/// <summary>Where element tensors go. Threads add at once, but never from cells that share a vertex.</summary>
internal abstract class Sink(Arguments arguments)
{
    protected const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public Arguments Arguments { get; } = arguments;

    /// <summary>Multiplies whatever is added.</summary>
    public double Weight { get; set; } = 1;

    /// <summary>The arrays that it adds to and that every rank holds in full.</summary>
    public abstract double[][] Targets { get; }

    public abstract void Add(Batch batch);
}

/// <summary>A functional, cell by cell.</summary>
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

internal sealed unsafe class VectorSink(FunctionSpace space, double[] values) : Sink(new Arguments(space.Element.Basis))
{
    public override double[][] Targets => [values];

    [MethodImpl(Hot)]
    public override void Add(Batch batch)
    {
        var (entries, weight) = (batch.Plan.Entries, Weight);
        for (var side = 0; side < batch.Plan.Placement.Sides; side++)
        {
            for (var lane = 0; lane < batch.Count; lane++)
            {
                var dofs = space.DofsOf(batch.Cells[side * Simd.Lanes + lane]);
                var slots = batch.Slots + lane;
                for (var local = 0; local < dofs.Length; local++)
                {
                    values[dofs[local]] += weight * slots[(long)entries[side * dofs.Length + local] * Simd.Lanes];
                }
            }
        }
    }
}

/// <summary>A linear form applied to given functions, cell by cell: values[k][cell] gets the form at functions[k] restricted to the cell.</summary>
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
                for (var k = 0; k < functions.Length; k++)
                {
                    var (function, sum) = (functions[k], 0.0);
                    for (var local = 0; local < dofs.Length; local++)
                    {
                        sum +=
                            function[dofs[local]]
                            * batch.Slots[(long)entries[side * dofs.Length + local] * Simd.Lanes + lane];
                    }

                    values[k][cell] += Weight * sum;
                }
            }
        }
    }
}

/// <summary>A matrix times a vector, without the matrix.</summary>
internal sealed unsafe class ProductSink(FunctionSpace space, double[] vector, double[] product)
    : Sink(new Arguments(space.Element.Basis, space.Element.Basis))
{
    public override double[][] Targets => [product];

    [MethodImpl(Hot)]
    public override void Add(Batch batch)
    {
        var (entries, count, sides) = (batch.Plan.Entries, space.Element.DofCount, batch.Plan.Placement.Sides);
        var size = sides * count;
        Span<int> dofs = stackalloc int[size];
        for (var lane = 0; lane < batch.Count; lane++)
        {
            for (var side = 0; side < sides; side++)
            {
                space.DofsOf(batch.Cells[side * Simd.Lanes + lane]).CopyTo(dofs[(side * count)..]);
            }

            for (var i = 0; i < size; i++)
            {
                var sum = 0.0;
                for (var j = 0; j < size; j++)
                {
                    sum += batch.Slots[(long)entries[i * size + j] * Simd.Lanes + lane] * vector[dofs[j]];
                }

                product[dofs[i]] += Weight * sum;
            }
        }
    }
}
