using FormCompiler.Compiler.Graphs;
using static FormCompiler.Compiler.Emission.SourceWriter;

namespace FormCompiler.Compiler.Emission;

/// <summary>
/// The straight-line statements of one method. They suit every vector width: the enclosing namespace says what
/// <c>Lanes</c> (the vector type) and <c>Simd</c> (its operations) are.
/// </summary>
internal sealed class MethodBody
{
    private const int DeepestExpression = 4;

    private readonly Schedule _schedule;
    private readonly Dictionary<Node, int> _uses = [];
    private readonly Dictionary<Node, (string Text, int Depth)> _expressions = [];

    public MethodBody(Schedule schedule, List<Node> operations)
    {
        _schedule = schedule;
        operations.ForEach(node => _uses[node] = 0);
        foreach (var operand in operations.SelectMany(node => node.Operands).Where(_uses.ContainsKey))
        {
            _uses[operand]++;
        }

        operations.ForEach(Emit);
    }

    public List<string> Statements { get; } = [];

    public static string Load(Schedule schedule, Node node) =>
        node.IsConstant ? $"Simd.Create({Literal(node.Value)})" : schedule.HomeOf(node)!.Reference;

    private void Emit(Node node)
    {
        var (text, home) = (Expression(node), _schedule.HomeOf(node));
        var depth =
            1 + node.Operands.Max(operand => _expressions.TryGetValue(operand, out var inner) ? inner.Depth : 0);
        if (
            home is null
            && _uses[node] == 1
            && (depth < DeepestExpression || (node.Op == Op.Multiply && depth == DeepestExpression))
        )
        {
            _expressions[node] = (IsCall(node) ? text : $"({text})", depth);
        }
        else if (_uses[node] == 0)
        {
            Statements.Add($"{home!.Reference} = {text};");
        }
        else
        {
            var local = "t" + Literal(Statements.Count);
            Statements.Add($"Lanes {local} = {(home is null ? "" : home.Reference + " = ")}{text};");
            _expressions[node] = (local, 0);
        }
    }

    private string Text(Node node) =>
        _expressions.TryGetValue(node, out var expression) ? expression.Text : Load(_schedule, node);

    private bool IsPendingProduct(Node node) =>
        node.Op == Op.Multiply && _expressions.TryGetValue(node, out var expression) && expression.Depth > 0;

    private bool IsCall(Node node) =>
        node.Op is Op.Add or Op.Subtract
            ? node.Operands.Any(IsPendingProduct)
            : node.Op is not (Op.Multiply or Op.Divide or Op.Negate);

    private string Fused(Node product, string productSign, string addend) =>
        $"Simd.MultiplyAddEstimate({productSign}{Text(product[0])}, {Text(product[1])}, {addend})";

    private string Arguments(Node node) => string.Join(", ", node.Operands.Select(Text));

    private string Expression(Node node) =>
        node.Op switch
        {
            Op.Add when IsPendingProduct(node[1]) => Fused(node[1], "", Text(node[0])),
            Op.Add when IsPendingProduct(node[0]) => Fused(node[0], "", Text(node[1])),
            Op.Subtract when IsPendingProduct(node[1]) => Fused(node[1], "-", Text(node[0])),
            Op.Subtract when IsPendingProduct(node[0]) => Fused(node[0], "", "-" + Text(node[1])),
            Op.Add => $"{Text(node[0])} + {Text(node[1])}",
            Op.Subtract => $"{Text(node[0])} - {Text(node[1])}",
            Op.Multiply => $"{Text(node[0])} * {Text(node[1])}",
            Op.Divide => $"{Text(node[0])} / {Text(node[1])}",
            Op.Negate => $"-{Text(node[0])}",
            Op.Abs or Op.Min or Op.Max or Op.Floor or Op.Truncate => $"Simd.{node.Op}({Arguments(node)})",
            _ => $"LaneMath.{node.Op}({Arguments(node)})",
        };
}
