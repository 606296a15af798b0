using FormCompiler.Contract;
using FormCompiler.Elements;

namespace FormCompiler.Kernels;

/// <summary>Where in a cell a kernel runs: a rule, and for a facet its local number. The minus side of an interior facet has its own.</summary>
internal sealed record Placement(
    QuadratureRule Rule,
    int Facet = -1,
    QuadratureRule? MinusRule = null,
    int MinusFacet = -1
)
{
    public int Sides => MinusRule is null ? 1 : 2;

    public QuadratureRule RuleOn(int side) => side == 0 ? Rule : MinusRule!;
}

/// <summary>What a kernel's jets are contracted with: nothing for a number, a test basis for a vector, and a trial basis too for a matrix.</summary>
/// <param name="Test">The rows.</param>
/// <param name="Trial">The columns.</param>
/// <param name="IsUnrolled">The kernel writes the element matrix itself.</param>
internal sealed record Arguments(CellBasis? Test = null, CellBasis? Trial = null, bool IsUnrolled = false);

/// <summary>
/// The steps around a generated kernel, and the workspace that they share. Fields are evaluated at the points before the kernel
/// runs, and its outputs are contracted with the arguments after it.
/// </summary>
internal sealed class KernelPlan
{
    /// <summary>A slot that is always zero.</summary>
    public const int Zero = 0;

    /// <summary>The first of the kernel's slots for the cell.</summary>
    public const int CellStart = 1;

    private readonly Dictionary<(CellBasis, Jet), double[]> _tables = [];

    public KernelPlan(Kernel kernel, CellBasis unknowns, Arguments arguments, Placement placement)
    {
        (Kernel, Placement, Dimension, DofCount) = (kernel, placement, unknowns.Bases[0].Dimension, unknowns.Count);
        Reserve(CellStart + kernel.CellSlots);
        PointStart = Reserve(kernel.PointSlots * placement.Rule.Count);
        Spare = Reserve(1 + Math.Max(arguments.Test?.Count ?? 0, arguments.Trial?.Count ?? 0));
        VertexSlots = new int[placement.Sides * (Dimension + 1) * Dimension];
        Array.Fill(VertexSlots, Spare);
        foreach (var input in Array.FindAll(kernel.Inputs, input => input.Kind == InputKind.Vertex))
        {
            VertexSlots[(input.Jet.Side * (Dimension + 1) + input.Jet.Field) * Dimension + input.Jet.Component] =
                SlotOf(input);
        }

        DofStart = Reserve(placement.Sides * unknowns.Count);
        Evaluations = PlanEvaluations(unknowns);
        DataInputs =
        [
            .. kernel
                .Inputs.Where(input => input.Kind == InputKind.Data)
                .GroupBy(input => input.Jet with { Component = 0 })
                .Select(group => group.ToArray()),
        ];
        (Contractions, Entries) = new ContractionPlanner(this, arguments).Plan();
        _tables.Clear();
    }

    public Kernel Kernel { get; }

    public Placement Placement { get; }

    public int Dimension { get; }

    public int SlotCount { get; private set; }

    public int PointStart { get; }

    /// <summary>Slots whose contents nobody reads.</summary>
    public int Spare { get; }

    /// <summary>[side, vertex, axis].</summary>
    public int[] VertexSlots { get; }

    /// <summary>The first slot of the unknowns' coefficients, [side, local dof].</summary>
    public int DofStart { get; }

    public int DofCount { get; }

    /// <summary>The inputs that one evaluation of a data field fills.</summary>
    public KernelInput[][] DataInputs { get; }

    public Step[] Evaluations { get; }

    public Step[] Contractions { get; }

    /// <summary>The slot of each entry of the element tensor, row by row. Equal entries may share one.</summary>
    public int[] Entries { get; }

    /// <summary>Floating-point operations per cell.</summary>
    public long Operations =>
        Kernel.CellOperations
        + (long)Kernel.PointOperations * Placement.Rule.Count
        + Evaluations.Concat(Contractions).Sum(step => (long)step.Operations);

    public int Reserve(int slots) => (SlotCount += slots) - slots;

    public int SlotOf(KernelInput input, int point = 0) => SlotOf(input.PerPoint, input.Slot, point);

    public int SlotOf(KernelOutput output, int point = 0) => SlotOf(output.PerPoint, output.Slot, point);

    /// <summary>[point, function].</summary>
    public double[] Table(CellBasis basis, Jet jet) =>
        _tables.TryGetValue((basis, jet), out var table)
            ? table
            : _tables[(basis, jet)] = basis.Tabulate(jet, Placement.RuleOn(jet.Side));

    private int SlotOf(bool perPoint, int slot, int point) =>
        perPoint ? PointStart + point * Kernel.PointSlots + slot : CellStart + slot;

    // One product for each copy of an element gives all its jets at all points.
    private Step[] PlanEvaluations(CellBasis unknowns)
    {
        var steps = new List<Step>();
        foreach (
            var block in Kernel
                .Inputs.Where(input => input.Kind == InputKind.Unknown)
                .GroupBy(input => unknowns.Start(input.Jet))
        )
        {
            var count = unknowns.Bases[block.First().Jet.Field].Count;
            var (targets, table) = (new List<int>(), new double[count][]);
            var rows = block.Sum(input => input.PerPoint ? Placement.Rule.Count : 1);
            foreach (var input in block)
            {
                var values = Table(unknowns, input.Jet);
                for (var point = 0; point < (input.PerPoint ? Placement.Rule.Count : 1); point++)
                {
                    for (var dof = 0; dof < count; dof++)
                    {
                        (table[dof] ??= new double[rows])[targets.Count] = values[point * count + dof];
                    }

                    targets.Add(SlotOf(input, point));
                }
            }

            steps.Add(
                new TableProduct(
                    table,
                    [.. Enumerable.Range(DofStart + block.Key, count)],
                    [.. targets],
                    columns: 1,
                    accumulates: false,
                    Spare
                )
            );
        }

        return [.. steps];
    }
}
