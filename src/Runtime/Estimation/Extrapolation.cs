using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Elements;
using FormCompiler.Processes;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>The extrapolation E of Rognes and Logg: lift a function to one degree higher on each cell's patch, then average where cells share a dof.</summary>
internal static class Extrapolation
{
    private const int CellsPerPiece = 256;

    // The lifted dofs of this many cells are held at a time, and then summed in order, whatever the number of threads.
    private const int CellsPerSweep = 1 << 14;

    public static double[] Of(
        FunctionSpace space,
        double[] coefficients,
        FunctionSpace enriched,
        Workers workers,
        Communicator communicator
    )
    {
        var (sums, counts, owned) = (
            new double[enriched.DofCount],
            new double[enriched.DofCount],
            communicator.OwnedCells(space.Mesh)
        );
        (space, coefficients) = space.Mesh.IsPeriodic ? CutOpen(space, coefficients) : (space, coefficients);
        int[] cells = [.. Enumerable.Range(0, space.Mesh.CellCount).Where(cell => owned?[cell] != false)];
        communicator.Accumulate([sums, counts], () =>
            Lift(space, coefficients, enriched, cells, workers, sums, counts)
        );
        for (var dof = 0; dof < sums.Length; dof++)
        {
            sums[dof] /= counts[dof];
        }

        return sums;
    }

    // A dof on a periodic seam lies in two places, and a patch must see each in its own.
    private static (FunctionSpace Space, double[] Coefficients) CutOpen(FunctionSpace space, double[] coefficients)
    {
        var open = new FunctionSpace(
            new Mesh(space.Mesh.Data with { Seam = [] }, space.Mesh.Topology.Unjoined),
            space.Element
        );
        var values = new double[open.DofCount];
        for (var entry = 0; entry < open.CellDofs.Length; entry++)
        {
            values[open.CellDofs[entry]] = coefficients[space.CellDofs[entry]];
        }

        return (open, values);
    }

    private static void Lift(
        FunctionSpace space,
        double[] coefficients,
        FunctionSpace enriched,
        int[] cells,
        Workers workers,
        double[] sums,
        double[] counts
    )
    {
        foreach (var (field, element) in space.Element.Elements.Index())
        {
            var (start, size) = (
                enriched.Element.Basis.Start(field),
                element.Enriched.DofCount * space.Element.Basis.Copies[field]
            );
            if (element.Family == ElementFamily.Real)
            {
                Accumulate(
                    enriched,
                    start,
                    size,
                    cells.AsSpan(0, Math.Min(1, cells.Length)),
                    [
                        .. space
                            .DofsOf(0)
                            .Slice(space.Element.Basis.Start(field), size)
                            .ToArray()
                            .Select(dof => coefficients[dof]),
                    ],
                    sums,
                    counts
                );
                continue;
            }

            var (fits, lifted) = (
                new PatchFit?[workers.Count],
                new double[Math.Min(CellsPerSweep, cells.Length) * size]
            );
            var nodes = PatchNodes.Of(space)[field];
            for (var first = 0; first < cells.Length; first += CellsPerSweep)
            {
                var count = Math.Min(CellsPerSweep, cells.Length - first);
                workers.ForRanges(count, CellsPerPiece, (from, to, worker) =>
                {
                    fits[worker] ??= nodes is null
                        ? new MomentPatchFit(space, coefficients, field)
                        : new NodalPatchFit(space, coefficients, field, nodes);
                    fits[worker]!.Lift(cells.AsSpan(first + from, to - from), lifted.AsSpan(from * size));
                });
                Accumulate(enriched, start, size, cells.AsSpan(first, count), lifted, sums, counts);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Accumulate(
        FunctionSpace enriched,
        int start,
        int size,
        ReadOnlySpan<int> cells,
        double[] lifted,
        double[] sums,
        double[] counts
    )
    {
        for (var cell = 0; cell < cells.Length; cell++)
        {
            var dofs = enriched.DofsOf(cells[cell]).Slice(start, size);
            for (var local = 0; local < size; local++)
            {
                sums[dofs[local]] += lifted[cell * size + local];
                counts[dofs[local]]++;
            }
        }
    }
}
