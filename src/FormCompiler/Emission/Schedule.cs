using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Kernels;
using static FormCompiler.Compiler.Emission.CSharpLiterals;

namespace FormCompiler.Compiler.Emission;

/// <summary>
/// Orders a kernel's operations. What is constant on a cell comes before the quadrature loop, and both phases are cut
/// into methods that the JIT still optimises. Values pass between methods through slots: one set for the cell, and one
/// for each point.
/// </summary>
internal sealed class Schedule
{
    /// <summary>
    /// The JIT stops inlining near 900 locals and stops optimising at 2,000, and its time grows faster than a method's
    /// length.
    /// </summary>
    public const int OperationsPerMethod = 400;

    private readonly Dictionary<Node, bool> _varies;
    private readonly Dictionary<Node, Slot> _slots = [];

    public Schedule(KernelGraph kernel, DegreeEstimator degrees)
    {
        var roots = kernel.Outputs.Select(output => output.Value).ToList();
        var nodes = Traversal.PostOrder(roots);
        _varies = Traversal.Dependence(roots, input => degrees.Varies(input.Symbol));

        Inputs = nodes.FindAll(node => node.Op == Op.Symbol);
        foreach (var input in Inputs)
        {
            _slots[input] = NewSlotFor(input, KernelInputs.NameOf(input.Symbol));
        }

        PlaceOutputs(kernel);

        var operations = nodes.FindAll(node => node.Operands.Length > 0);
        CellMethods = SplitEvenly(operations.FindAll(node => !_varies[node]));
        PointMethods = SplitEvenly(operations.FindAll(node => _varies[node]));
        foreach (var method in CellMethods.Concat(PointMethods))
        {
            PlaceOperandsFromOtherMethods(method);
        }
    }

    public List<Node> Inputs { get; }

    /// <summary>The slot of each of the kernel's outputs.</summary>
    public List<Slot> Outputs { get; } = [];

    /// <summary>Outputs that are constants or repeat another slot. They are the same at every point.</summary>
    public List<(Slot Slot, Node Value)> Copies { get; } = [];

    public List<Slot> CellSlots { get; } = [];

    public List<Slot> PointSlots { get; } = [];

    /// <summary>The operations of each method that runs once for a cell.</summary>
    public List<List<Node>> CellMethods { get; }

    /// <summary>The operations of each method that runs at every point.</summary>
    public List<List<Node>> PointMethods { get; }

    /// <summary>Null for a constant, and for a value that never leaves the method that computes it.</summary>
    public Slot? SlotOf(Node node) => _slots.TryGetValue(node, out var slot) ? slot : null;

    private static List<List<Node>> SplitEvenly(List<Node> operations)
    {
        var methodCount = (operations.Count + OperationsPerMethod - 1) / OperationsPerMethod;
        List<List<Node>> methods = [.. Enumerable.Range(0, methodCount).Select(_ => new List<Node>())];
        for (var i = 0; i < operations.Count; i++)
        {
            var method = (int)((long)i * methodCount / operations.Count);
            methods[method].Add(operations[i]);
        }

        return methods;
    }

    private void PlaceOutputs(KernelGraph kernel)
    {
        var prefix = kernel.IsElementMatrix ? "A" : "F";
        for (var i = 0; i < kernel.Outputs.Count; i++)
        {
            var value = kernel.Outputs[i].Value;
            var existing = SlotOf(value);

            // A matrix needs its entries side by side, so it does not share a slot between equal ones.
            if (existing is not null && !kernel.IsElementMatrix)
            {
                Outputs.Add(existing);
                continue;
            }

            var slot = NewSlotFor(value, prefix + Literal(i));
            Outputs.Add(slot);
            if (value.IsConstant || existing is not null)
            {
                Copies.Add((slot, value));
            }
            else
            {
                _slots[value] = slot;
            }
        }
    }

    private void PlaceOperandsFromOtherMethods(List<Node> method)
    {
        var own = new HashSet<Node>(method);
        foreach (var operand in method.SelectMany(node => node.Operands))
        {
            if (!operand.IsConstant && !own.Contains(operand) && !_slots.ContainsKey(operand))
            {
                // A point's methods run one after another, so their temporaries can live in the cell's slots.
                _slots[operand] = NewSlot(CellSlots, "T" + Literal(CellSlots.Count));
            }
        }
    }

    private Slot NewSlotFor(Node value, string name) => NewSlot(_varies[value] ? PointSlots : CellSlots, name);

    private Slot NewSlot(List<Slot> slots, string name)
    {
        var slot = new Slot(PerPoint: slots == PointSlots, slots.Count, name);
        slots.Add(slot);
        return slot;
    }
}

/// <summary>Room for one number of each cell in a batch: a field of a kernel's Cell or Point struct.</summary>
internal sealed record Slot(bool PerPoint, int Index, string Name)
{
    public string Reference => (PerPoint ? "point." : "cell.") + Name;
}
