using FormCompiler.Contract;

namespace FormCompiler.Kernels;

/// <summary>
/// The steps around a generated kernel, and the layout of the slots that they share. The unknowns are evaluated at the
/// points before the kernel runs, and its outputs are contracted with the arguments after it.
/// </summary>
/// <remarks>
/// In order, the slots are: a zero, the kernel's for the cell, the kernel's for each point, the spare ones, the
/// unknowns' coefficients, and the contractions' own.
/// </remarks>
internal sealed class KernelPlan
{
    /// <summary>A slot that is always zero.</summary>
    public const int Zero = 0;

    /// <summary>The first of the kernel's slots for the cell.</summary>
    public const int CellStart = 1;

    public KernelPlan(Kernel kernel, CellBasis unknowns, Arguments arguments, Placement placement)
    {
        Kernel = kernel;
        Placement = placement;
        Dimension = unknowns.Bases[0].Dimension;
        DofCount = unknowns.Count;

        SlotCount = CellStart + kernel.CellSlots;
        PointStart = Reserve(kernel.PointSlots * placement.Rule.Count);

        // The spare slots hold the longest row of a product, with its column of padding.
        Spare = Reserve(1 + Math.Max(arguments.Test?.Count ?? 0, arguments.Trial?.Count ?? 0));
        DofStart = Reserve(placement.Sides * unknowns.Count);
        VertexSlots = FindVertexSlots();
        DataInputs = GroupDataInputs(kernel);

        var tables = new BasisTables(placement);
        Evaluations = new EvaluationPlanner(this, unknowns, tables).Plan();
        (Contractions, Entries) = new ContractionPlanner(this, arguments, tables).Plan();
    }

    public Kernel Kernel { get; }

    public Placement Placement { get; }

    public int Dimension { get; }

    public int SlotCount { get; private set; }

    /// <summary>The first of the kernel's slots for the points, which are [point, slot].</summary>
    public int PointStart { get; }

    /// <summary>The first of some slots that nobody reads. Loops write there rather than branch.</summary>
    public int Spare { get; }

    /// <summary>The slots of the vertices as [side, vertex, axis], with <see cref="Spare"/> for those unread.</summary>
    public int[] VertexSlots { get; }

    /// <summary>The first slot of the unknowns' coefficients, which are [side, local dof].</summary>
    public int DofStart { get; }

    /// <summary>The number of the unknowns' coefficients on one cell.</summary>
    public int DofCount { get; }

    /// <summary>The inputs from data fields, in groups that differ in component alone and so share a sample.</summary>
    public KernelInput[][] DataInputs { get; }

    /// <summary>The steps before the kernel, which turn the unknowns' coefficients into jets at the points.</summary>
    public PlanStep[] Evaluations { get; }

    /// <summary>The steps after the kernel, which turn its outputs into the element tensor.</summary>
    public PlanStep[] Contractions { get; }

    /// <summary>The slot of each entry of the element tensor, row by row. Equal entries may share one.</summary>
    public int[] Entries { get; }

    /// <summary>Floating-point operations per cell.</summary>
    public long Operations =>
        Kernel.CellOperations
        + (long)Kernel.PointOperations * Placement.Rule.Count
        + Evaluations.Concat(Contractions).Sum(step => (long)step.Operations);

    /// <summary>Appends slots while the plan is made, and returns the first of them.</summary>
    public int Reserve(int count)
    {
        var first = SlotCount;
        SlotCount += count;
        return first;
    }

    public int SlotOf(KernelInput input, int point = 0) => SlotOf(input.PerPoint, input.Slot, point);

    public int SlotOf(KernelOutput output, int point = 0) => SlotOf(output.PerPoint, output.Slot, point);

    private static KernelInput[][] GroupDataInputs(Kernel kernel)
    {
        var inputs = kernel.Inputs.Where(input => input.Kind == InputKind.Data);
        return [.. inputs.GroupBy(input => input.Jet with { Component = 0 }).Select(group => group.ToArray())];
    }

    private int SlotOf(bool perPoint, int slot, int point) =>
        perPoint ? PointStart + point * Kernel.PointSlots + slot : CellStart + slot;

    private int[] FindVertexSlots()
    {
        var corners = Dimension + 1;
        var slots = new int[Placement.Sides * corners * Dimension];
        Array.Fill(slots, Spare);
        foreach (var input in Kernel.Inputs.Where(input => input.Kind == InputKind.Vertex))
        {
            var vertex = input.Jet.Side * corners + input.Jet.Field;
            slots[vertex * Dimension + input.Jet.Component] = SlotOf(input);
        }

        return slots;
    }
}
