using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Elements;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>The extrapolation E of Rognes and Logg: lift a function to one degree higher on each cell's patch, then average where cells share a dof.</summary>
internal static class Extrapolation
{
    private const int CellsPerPiece = 256;

    // The lifted dofs of this many cells are held at a time, and then summed in order, whatever the number of threads.
    private const int CellsPerSweep = 1 << 16;

    public static double[] Of(FunctionSpace space, double[] coefficients, FunctionSpace enriched, Workers workers)
    {
        var (sums, counts) = (new double[enriched.DofCount], new int[enriched.DofCount]);
        foreach (var (field, element) in space.Element.Elements.Index())
        {
            var (start, size) = (enriched.Element.Basis.Start(field), element.Enriched.DofCount * space.Element.Basis.Copies[field]);
            if (element.Family == ElementFamily.Real)
            {
                Accumulate(enriched, start, size, 0, 1, [.. space.DofsOf(0).Slice(space.Element.Basis.Start(field), size).ToArray().Select(dof => coefficients[dof])], sums, counts);
                continue;
            }

            var (fits, lifted) = (new PatchFit?[workers.Count], new double[Math.Min(CellsPerSweep, space.Mesh.CellCount) * size]);
            for (var first = 0; first < space.Mesh.CellCount; first += CellsPerSweep)
            {
                var count = Math.Min(CellsPerSweep, space.Mesh.CellCount - first);
                workers.ForRanges(count, CellsPerPiece, (from, to, worker) =>
                {
                    fits[worker] ??= element.IsNodal ? new NodalPatchFit(space, coefficients, field) : new MomentPatchFit(space, coefficients, field);
                    fits[worker]!.Lift(first + from, first + to, lifted.AsSpan(from * size));
                });
                Accumulate(enriched, start, size, first, count, lifted, sums, counts);
            }
        }

        for (var dof = 0; dof < sums.Length; dof++)
        {
            sums[dof] /= counts[dof];
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Accumulate(FunctionSpace enriched, int start, int size, int firstCell, int cellCount, double[] lifted, double[] sums, int[] counts)
    {
        for (var cell = 0; cell < cellCount; cell++)
        {
            var dofs = enriched.DofsOf(firstCell + cell).Slice(start, size);
            for (var local = 0; local < size; local++)
            {
                sums[dofs[local]] += lifted[cell * size + local];
                counts[dofs[local]]++;
            }
        }
    }
}
