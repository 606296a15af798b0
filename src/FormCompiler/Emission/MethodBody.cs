using FormCompiler.Compiler.Graphs;
using static FormCompiler.Compiler.Emission.CSharpLiterals;

namespace FormCompiler.Compiler.Emission;

/// <summary>
/// Prints the straight-line statements of one method. They suit every vector width: the enclosing namespace says what
/// <c>Lanes</c> (the vector type) and <c>Simd</c> (its operations) are.
/// </summary>
internal sealed class MethodBody
{
    // A value that is used once is written where it is used, until expressions nest this deep.
    private const int DeepestExpression = 4;

    private readonly Schedule _schedule;
    private readonly Dictionary<Node, int> _uses;
    private readonly Dictionary<Node, Printed> _printed = [];
    private readonly List<string> _statements = [];

    private MethodBody(Schedule schedule, List<Node> operations)
    {
        _schedule = schedule;
        _uses = operations.ToDictionary(node => node, _ => 0);
        foreach (var operand in operations.SelectMany(node => node.Operands))
        {
            if (_uses.TryGetValue(operand, out var count))
            {
                _uses[operand] = count + 1;
            }
        }
    }

    public static List<string> Statements(Schedule schedule, List<Node> operations)
    {
        var body = new MethodBody(schedule, operations);
        foreach (var operation in operations)
        {
            body.Print(operation);
        }

        return body._statements;
    }

    /// <summary>The text that reads a constant or a slot.</summary>
    public static string Load(Schedule schedule, Node node) =>
        node.IsConstant ? $"Simd.Create({Literal(node.Value)})" : schedule.SlotOf(node)!.Reference;

    private void Print(Node node)
    {
        var text = Expression(node);
        var slot = _schedule.SlotOf(node);
        var depth = 1 + node.Operands.Max(DepthOf);

        // A product may nest one deeper, so that it can still be fused with the sum that uses it.
        var isShallow = node.Op == Op.Multiply ? depth <= DeepestExpression : depth < DeepestExpression;
        if (slot is null && _uses[node] == 1 && isShallow)
        {
            _printed[node] = new Printed(IsCall(node) ? text : $"({text})", depth);
            return;
        }

        var stored = slot is null ? text : $"{slot.Reference} = {text}";
        if (_uses[node] == 0)
        {
            _statements.Add($"{stored};");
            return;
        }

        var local = "t" + Literal(_statements.Count);
        _statements.Add($"Lanes {local} = {stored};");
        _printed[node] = new Printed(local, Depth: 0);
    }

    private string Expression(Node node) =>
        node.Op switch
        {
            Op.Add when IsFusable(node[1]) => Fused(node[1], "", Text(node[0])),
            Op.Add when IsFusable(node[0]) => Fused(node[0], "", Text(node[1])),
            Op.Subtract when IsFusable(node[1]) => Fused(node[1], "-", Text(node[0])),
            Op.Subtract when IsFusable(node[0]) => Fused(node[0], "", "-" + Text(node[1])),
            Op.Add => $"{Text(node[0])} + {Text(node[1])}",
            Op.Subtract => $"{Text(node[0])} - {Text(node[1])}",
            Op.Multiply => $"{Text(node[0])} * {Text(node[1])}",
            Op.Divide => $"{Text(node[0])} / {Text(node[1])}",
            Op.Negate => $"-{Text(node[0])}",
            Op.Frozen => $"({Text(node[0])})",
            Op.Abs or Op.Min or Op.Max or Op.Floor or Op.Truncate => $"Simd.{node.Op}({Arguments(node)})",
            _ => $"LaneMath.{node.Op}({Arguments(node)})",
        };

    // A call needs no parentheses around it.
    private bool IsCall(Node node) =>
        node.Op switch
        {
            Op.Add or Op.Subtract => node.Operands.Any(IsFusable),
            Op.Multiply or Op.Divide or Op.Negate => false,
            _ => true,
        };

    // A product that no statement has computed yet can become part of a fused multiply-add.
    private bool IsFusable(Node node) => node.Op == Op.Multiply && DepthOf(node) > 0;

    private string Fused(Node product, string productSign, string addend) =>
        $"Simd.MultiplyAddEstimate({productSign}{Text(product[0])}, {Text(product[1])}, {addend})";

    private string Arguments(Node node) => string.Join(", ", node.Operands.Select(Text));

    private string Text(Node node) =>
        _printed.TryGetValue(node, out var printed) ? printed.Text : Load(_schedule, node);

    private int DepthOf(Node node) => _printed.TryGetValue(node, out var printed) ? printed.Depth : 0;

    /// <summary>The text that stands for a value, and how deep its operations nest: 0 for a local.</summary>
    private readonly record struct Printed(string Text, int Depth);
}
