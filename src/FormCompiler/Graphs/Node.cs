namespace FormCompiler.Compiler.Graphs;

/// <summary>
/// An immutable scalar expression. Its <see cref="Graph"/> makes equal expressions the same object.
/// </summary>
internal sealed class Node(Graph graph, int id, Op op, Node[] operands, double value, Symbol symbol)
{
    // One bit for each kind of symbol that the expression contains.
    private readonly int _kinds =
        op == Op.Symbol ? 1 << (int)symbol.Kind : operands.Aggregate(0, (kinds, operand) => kinds | operand._kinds);

    public Graph Graph { get; } = graph;

    /// <summary>Larger than the id of every operand, so ascending ids are an order of evaluation.</summary>
    public int Id { get; } = id;

    public Op Op { get; } = op;

    public Node[] Operands { get; } = operands;

    /// <summary>The value of a constant; 0 for any other node.</summary>
    public double Value { get; } = value;

    /// <summary>Has a meaning only if the operation is <see cref="Op.Symbol"/>.</summary>
    public Symbol Symbol { get; } = symbol;

    public bool IsConstant => Op == Op.Constant;

    public bool IsZero => Is(0);

    public Node this[int operand] => Operands[operand];

    public static Node operator +(Node a, Node b) => a.Graph.Apply(Op.Add, a, b);

    public static Node operator -(Node a, Node b) => a.Graph.Apply(Op.Subtract, a, b);

    public static Node operator *(Node a, Node b) => a.Graph.Apply(Op.Multiply, a, b);

    public static Node operator /(Node a, Node b) => a.Graph.Apply(Op.Divide, a, b);

    public static Node operator -(Node a) => a.Graph.Apply(Op.Negate, a);

    public static Node operator *(double a, Node b) => b.Graph.Constant(a) * b;

    public bool Is(double constant) => IsConstant && Value == constant;

    public bool Contains(SymbolKind kind) => (_kinds & (1 << (int)kind)) != 0;

    public override int GetHashCode() => Id;
}
