using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Kernels;

namespace FormCompiler.Compiler.Emission;

/// <summary>
/// Orders a kernel's operations. What is constant on a cell comes before the quadrature loop, and both phases are cut into
/// methods that the JIT still optimises. Values pass between methods through slots: one set for the cell, one for each point.
/// </summary>
internal sealed class Schedule
{
    // The JIT stops inlining near 900 locals and stops optimising at 2,000, and its time grows faster than a method's length.
    private const int OperationsPerMethod = 400;

    private readonly Dictionary<Node, bool> _varies;
    private readonly Dictionary<Node, Slot> _homes = [];

    public Schedule(KernelGraph kernel, DegreeEstimator degrees, bool isMatrix)
    {
        var roots = kernel.Outputs.Select(output => output.Value).ToList();
        var order = Traversal.PostOrder(roots);
        _varies = Traversal.Fold<bool>(roots, (node, operands) =>
            node.Op == Op.Symbol ? degrees.Varies(node.Symbol) : operands.Contains(true)
        );

        Inputs = [.. order.Where(node => node.Op == Op.Symbol)];
        Inputs.ForEach(input => _homes[input] = Allocate(_varies[input], SlotNames.Of(input.Symbol)));

        // A matrix needs its entries side by side, so it does not share a slot between equal ones.
        foreach (var (root, index) in roots.Select((root, index) => (root, index)))
        {
            var slot =
                !isMatrix && _homes.TryGetValue(root, out var home)
                    ? home
                    : Allocate(_varies[root], (isMatrix ? "A" : "F") + SourceWriter.Literal(index));
            Outputs.Add(slot);
            if (root.IsConstant || (_homes.TryGetValue(root, out var first) && first != slot))
            {
                Copies.Add((slot, root));
            }
            else
            {
                _homes[root] = slot;
            }
        }

        var operations = order.Where(node => node.Operands.Length > 0).ToList();
        CellMethods = Split(operations.FindAll(node => !_varies[node]));
        PointMethods = Split(operations.FindAll(node => _varies[node]));
        KeepWhatCrossesMethods();
    }

    public List<Node> Inputs { get; }

    public List<Slot> Outputs { get; } = [];

    /// <summary>Outputs that are constants or repeat another slot. They are the same at every point.</summary>
    public List<(Slot Slot, Node Value)> Copies { get; } = [];

    public List<Slot> CellSlots { get; } = [];

    public List<Slot> PointSlots { get; } = [];

    public List<List<Node>> CellMethods { get; }

    public List<List<Node>> PointMethods { get; }

    public Slot? HomeOf(Node node) => _homes.TryGetValue(node, out var home) ? home : null;

    private static List<List<Node>> Split(List<Node> nodes)
    {
        var methods = (nodes.Count + OperationsPerMethod - 1) / OperationsPerMethod;
        return
        [
            .. nodes
                .Select((node, i) => (node, i))
                .GroupBy(item => (long)item.i * methods / nodes.Count, item => item.node)
                .Select(method => method.ToList()),
        ];
    }

    private void KeepWhatCrossesMethods()
    {
        foreach (var method in CellMethods.Concat(PointMethods))
        {
            var own = new HashSet<Node>(method);
            foreach (
                var operand in method
                    .SelectMany(node => node.Operands)
                    .Where(operand => !operand.IsConstant && !own.Contains(operand) && !_homes.ContainsKey(operand))
            )
            {
                // A point's methods run one after another, so their temporaries can live in the cell's slots.
                _homes[operand] = Allocate(perPoint: false, "T" + SourceWriter.Literal(CellSlots.Count));
            }
        }
    }

    private Slot Allocate(bool perPoint, string name)
    {
        var slots = perPoint ? PointSlots : CellSlots;
        slots.Add(new Slot(perPoint, slots.Count, name));
        return slots[slots.Count - 1];
    }
}

/// <summary>Room for one number of each cell in a batch.</summary>
internal sealed record Slot(bool PerPoint, int Index, string Name)
{
    public string Reference => (PerPoint ? "point." : "cell.") + Name;
}
