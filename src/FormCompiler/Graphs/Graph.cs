namespace FormCompiler.Compiler.Graphs;

/// <summary>Builds nodes, sharing equal ones and folding as it goes. It bounds its own size and honours cancellation.</summary>
internal sealed class Graph
{
    public const int MaxNodes = 400_000;

    private const int LargestExpandedPower = 32;

    private readonly Dictionary<(Op, int, int, int), Node> _operations = [];
    private readonly Dictionary<long, Node> _constants = [];
    private readonly Dictionary<Symbol, Node> _symbols = [];
    private readonly CancellationToken _cancellation;

    public Graph(CancellationToken cancellation = default)
    {
        _cancellation = cancellation;
        Zero = Constant(0);
        One = Constant(1);
    }

    public Node Zero { get; }

    public Node One { get; }

    public int Count { get; private set; }

    public Node Constant(double value)
    {
        var bits = value == 0 ? 0 : BitConverter.DoubleToInt64Bits(value);
        return _constants.TryGetValue(bits, out var node)
            ? node
            : _constants[bits] = Create(Op.Constant, [], value == 0 ? 0 : value, default);
    }

    public Node Symbol(Symbol symbol) =>
        _symbols.TryGetValue(symbol, out var node) ? node : _symbols[symbol] = Create(Op.Symbol, [], 0, symbol);

    public Node Sum(IEnumerable<Node> terms) => terms.Aggregate(Zero, (sum, term) => sum + term);

    public Node Apply(Op op, params Node[] operands)
    {
        if (Array.TrueForAll(operands, operand => operand.IsConstant))
        {
            return Constant(Interpreter.Apply(op, Array.ConvertAll(operands, operand => operand.Value)));
        }

        // A constant comes first in a commutative operation; otherwise the older operand does.
        if (
            op is Op.Add or Op.Multiply
            && !operands[0].IsConstant
            && (operands[1].IsConstant || operands[1].Id < operands[0].Id)
        )
        {
            operands = [operands[1], operands[0]];
        }

        if (
            Simplified(op, operands[0], operands[Math.Min(1, operands.Length - 1)], operands[operands.Length - 1]) is
            { } simpler
        )
        {
            return simpler;
        }

        var key = (
            op,
            operands[0].Id,
            operands.Length > 1 ? operands[1].Id : -1,
            operands.Length > 2 ? operands[2].Id : -1
        );
        return _operations.TryGetValue(key, out var node) ? node : _operations[key] = Create(op, operands, 0, default);
    }

    // Signs move outward, where sums absorb them, so that a and −a share their work.
    private Node? Simplified(Op op, Node a, Node b, Node c) =>
        op switch
        {
            Op.Add when a.IsZero => b,
            Op.Add when b.Op == Op.Negate => a - b[0],
            Op.Add when a.Op == Op.Negate => b - a[0],
            Op.Add when a == b => 2 * a,
            Op.Subtract when b.IsZero => a,
            Op.Subtract when a.IsZero => -b,
            Op.Subtract when a == b => Zero,
            Op.Subtract when b.Op == Op.Negate => a + b[0],
            Op.Subtract when a.Op == Op.Negate => -(a[0] + b),
            Op.Multiply when a.IsZero => Zero,
            Op.Multiply when a.Is(1) => b,
            Op.Multiply when a.IsConstant && a.Value < 0 => -(-a.Value * b),
            Op.Multiply when a.Op == Op.Negate => -(a[0] * b),
            Op.Multiply when b.Op == Op.Negate => -(a * b[0]),
            Op.Multiply when a.IsConstant && b.Op == Op.Multiply && b[0].IsConstant => a.Value * b[0].Value * b[1],
            Op.Multiply when Unsquared(a, b) is { } square => square,
            Op.Divide when a.IsZero => Zero,
            Op.Divide when b.IsConstant && IsPowerOfTwo(b.Value) => 1 / b.Value * a,
            Op.Divide when a.Op == Op.Negate => -(a[0] / b),
            Op.Divide when b.Op == Op.Negate => -(a / b[0]),
            Op.Negate when a.Op == Op.Negate => a[0],
            Op.Abs when a.Op == Op.Negate => Apply(Op.Abs, a[0]),
            Op.Pow when b.Is(0.5) => Apply(Op.Sqrt, a),
            Op.Pow when b.IsConstant && b.Value == Math.Floor(b.Value) && Math.Abs(b.Value) <= LargestExpandedPower =>
                Power(a, (int)b.Value),
            Op.Select when a.IsConstant => a.IsZero ? c : b,
            Op.Select when b == c => b,
            _ => null,
        };

    // The square of a norm is smooth at zero, where its factors are not: their derivatives would give it no curvature there.
    private static Node? Unsquared(Node a, Node b)
    {
        static Node? Times(Node norm, Node other) =>
            norm.Op is not (Op.Abs or Op.Sqrt) ? null
            : other == norm ? (norm.Op == Op.Abs ? norm[0] * norm[0] : norm[0])
            : other.Op == Op.Multiply && other.Operands.Contains(norm) ? other[other[0] == norm ? 1 : 0] * (norm * norm)
            : null;
        return Times(a, b) ?? Times(b, a);
    }

    // Only these have exact reciprocals: 49 × (1 / 49) is below 1, which a floor would turn into 0.
    private static bool IsPowerOfTwo(double value) => value != 0 && BitConverter.DoubleToInt64Bits(value) << 12 == 0;

    private Node Power(Node factor, int exponent)
    {
        var product = One;
        for (var rest = Math.Abs(exponent); rest > 0; rest /= 2)
        {
            product = rest % 2 == 1 ? product * factor : product;
            factor = rest > 1 ? factor * factor : factor;
        }

        return exponent < 0 ? One / product : product;
    }

    private Node Create(Op op, Node[] operands, double value, Symbol symbol)
    {
        _cancellation.ThrowIfCancellationRequested();
        return Count < MaxNodes
            ? new Node(this, Count++, op, operands, value, symbol)
            : throw new GraphTooLargeException();
    }
}

/// <summary>The form, or something derived from it, has too many operations to compile.</summary>
internal sealed class GraphTooLargeException() : Exception("The form has too many operations to compile.");
