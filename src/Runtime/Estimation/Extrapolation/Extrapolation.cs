using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Elements;
using FormCompiler.Processes;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>
/// The extrapolation E of Rognes and Logg, from one space: lift a function to one degree higher on each cell's patch,
/// then average where cells share a dof. It keeps the tables of its patches for all functions of that space.
/// </summary>
internal sealed class Extrapolation
{
    // A thread takes this many cells at a time.
    private const int CellsPerPiece = 256;

    // The lifted dofs of this many cells are held at a time, and then summed in order, whatever the number of threads.
    private const int CellsPerSweep = 1 << 14;

    private readonly FunctionSpace _space;

    // The space without periodicity. A dof on a seam lies in two places, and a patch must see each in its own.
    private readonly Lazy<FunctionSpace> _open;

    // For each field of the open space; null where its dofs are moments or a real number.
    private readonly Lazy<PatchNodes?[]> _nodes;

    public Extrapolation(FunctionSpace space)
    {
        _space = space;
        _open = new(() => space.Mesh.IsPeriodic ? new FunctionSpace(space.Mesh.WithoutSeam(), space.Element) : space);
        _nodes = new(() => FindNodes(_open.Value));
    }

    private FunctionSpace Enriched => _space.Enriched;

    /// <summary>
    /// Builds the tables now. Another thread may do this while the function is still being solved for.
    /// </summary>
    public void BuildTables() => _ = _nodes.Value;

    /// <summary>The coefficients of E z in the enriched space.</summary>
    public double[] Of(double[] z, Workers workers, Communicator communicator)
    {
        var isOwned = communicator.OwnedCells(_space.Mesh);
        int[] cells = [.. Enumerable.Range(0, _space.Mesh.CellCount).Where(cell => isOwned is null || isOwned[cell])];
        var totals = new Totals(new double[Enriched.DofCount], new double[Enriched.DofCount]);
        communicator.Accumulate([totals.Sums, totals.Counts], () => AddLifts(z, cells, workers, totals));
        var means = totals.Sums;
        for (var dof = 0; dof < means.Length; dof++)
        {
            // No cell has a dof that lies outside its field's region.
            means[dof] /= Math.Max(1, totals.Counts[dof]);
        }

        return means;
    }

    private static PatchNodes?[] FindNodes(FunctionSpace space)
    {
        var nodes = new PatchNodes?[space.Element.Elements.Length];
        foreach (var (field, element) in space.Element.Elements.Index())
        {
            if (element.IsNodal && element.Family != ElementFamily.Real)
            {
                nodes[field] = new PatchNodes(space, field);
            }
        }

        return nodes;
    }

    private void AddLifts(double[] z, int[] cells, Workers workers, Totals totals)
    {
        var openZ = InOpenSpace(z);
        foreach (var (field, element) in _space.Element.Elements.Index())
        {
            if (element.Family == ElementFamily.Real)
            {
                AddRealNumbers(field, z, cells, totals);
            }
            else
            {
                var hasField = _space.CellsWith(field);
                AddPatchFits(
                    field,
                    openZ,
                    hasField is null ? cells : Array.FindAll(cells, cell => hasField[cell]),
                    workers,
                    totals
                );
            }
        }
    }

    private double[] InOpenSpace(double[] z)
    {
        var open = _open.Value;
        if (open == _space)
        {
            return z;
        }

        var values = new double[open.DofCount];
        for (var entry = 0; entry < open.CellDofs.Length; entry++)
        {
            values[open.CellDofs[entry]] = z[_space.CellDofs[entry]];
        }

        return values;
    }

    // A real number is its own extrapolation, and any one cell has it.
    private void AddRealNumbers(int field, double[] z, int[] cells, Totals totals)
    {
        if (cells.Length > 0)
        {
            var dofs = _space.DofsOf(cells[0]).Slice(_space.Element.Basis.Start(field), LiftedCount(field));
            Add(field, [cells[0]], Array.ConvertAll(dofs.ToArray(), dof => z[dof]), totals);
        }
    }

    private void AddPatchFits(int field, double[] z, int[] cells, Workers workers, Totals totals)
    {
        var open = _open.Value;
        var nodes = _nodes.Value[field];
        PatchFit CreateFit() =>
            nodes is null ? new MomentPatchFit(open, z, field) : new NodalPatchFit(open, z, field, nodes);

        var size = LiftedCount(field);
        var fits = new PatchFit?[workers.Count];
        var lifted = new double[Math.Min(CellsPerSweep, cells.Length) * size];
        foreach (var sweep in cells.Chunk(CellsPerSweep))
        {
            void LiftPiece(int start, int end, int worker)
            {
                var fit = fits[worker] ??= CreateFit();
                fit.Lift(sweep.AsSpan(start..end), lifted.AsSpan(start * size));
            }

            workers.ForRanges(sweep.Length, CellsPerPiece, LiftPiece);
            Add(field, sweep, lifted, totals);
        }
    }

    /// <summary>The number of a field's enriched dofs on a cell.</summary>
    private int LiftedCount(int field) =>
        Enriched.Element.Elements[field].DofCount * _space.Element.Basis.Copies[field];

    /// <summary>Adds the lifted dofs [cell, dof] of a field on some cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int field, ReadOnlySpan<int> cells, double[] lifted, Totals totals)
    {
        var enriched = Enriched;
        var start = enriched.Element.Basis.Start(field);
        var size = LiftedCount(field);
        var (sums, counts) = totals;
        for (var index = 0; index < cells.Length; index++)
        {
            var dofs = enriched.DofsOf(cells[index]).Slice(start, size);
            for (var local = 0; local < size; local++)
            {
                sums[dofs[local]] += lifted[index * size + local];
                counts[dofs[local]]++;
            }
        }
    }

    /// <summary>For each enriched dof, the sum of the values that cells have given it, and their number.</summary>
    private sealed record Totals(double[] Sums, double[] Counts);
}
