using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>C#'s operators and the elementary functions, on numbers. A whole number is a double with no fraction.</summary>
internal static class Arithmetic
{
    private static readonly Dictionary<string, Op> OfOne = ByName(
        Op.Sqrt,
        Op.Exp,
        Op.Log,
        Op.Sin,
        Op.Cos,
        Op.Tan,
        Op.Asin,
        Op.Acos,
        Op.Atan,
        Op.Sinh,
        Op.Cosh,
        Op.Tanh,
        Op.Erf,
        Op.Abs,
        Op.Sign,
        Op.Floor,
        Op.Truncate
    );

    private static readonly Dictionary<string, Op> OfTwo = ByName(Op.Pow, Op.Atan2, Op.Min, Op.Max);

    public static Node Operate(string symbol, DataType type, Node a, Node b) =>
        Narrow(
            type,
            symbol switch
            {
                "+" => a + b,
                "-" => a - b,
                "*" => a * b,
                "/" => type == DataType.Integer ? Quotient(a, b) : a / b,
                "%" => type == DataType.Integer ? a - b * Quotient(a, b) : Remainder(a, b),
                "<" => a.Graph.Apply(Op.Less, a, b),
                ">" => a.Graph.Apply(Op.Less, b, a),
                "<=" => a.Graph.Apply(Op.LessOrEqual, a, b),
                ">=" => a.Graph.Apply(Op.LessOrEqual, b, a),
                "==" => a.Graph.Apply(Op.Equal, a, b),
                "!=" => Logic.Not(a.Graph.Apply(Op.Equal, a, b)),
                _ when type == DataType.Integer => a.Graph.Constant(OnBits(symbol, Bits(a), Bits(b))),
                "&" => Logic.And(a, b),
                "|" => Logic.Or(a, b),
                _ => Logic.Choose(a, Logic.Not(b), b),
            }
        );

    public static Node Convert(DataType type, Node a) =>
        type switch
        {
            DataType.Integer => Narrow(type, a.Graph.Apply(Op.Truncate, a)),
            DataType.Single when !a.IsConstant => throw new FormException(
                Rule.UnsupportedCode,
                $"A kernel cannot round to float. Keep the value a double."
            ),
            _ => Narrow(type, a),
        };

    /// <summary>Null if there is no such function.</summary>
    public static Node? Function(string name, Node[] x) =>
        (name, x) switch
        {
            (_, [var a]) when OfOne.TryGetValue(name, out var op) => a.Graph.Apply(op, a),
            (_, [var a, var b]) when OfTwo.TryGetValue(name, out var op) => a.Graph.Apply(op, a, b),
            ("Log", [var a, var b]) => Log(a) / Log(b),
            ("Log10", [var a]) => Whole(Log(a) / Log(a.Graph.Constant(10))),
            ("Log2", [var a]) => Whole(Log(a) / Log(a.Graph.Constant(2))),
            ("Cbrt", [var a]) => Whole(
                a.Graph.Apply(Op.Sign, a) * a.Graph.Apply(Op.Pow, a.Graph.Apply(Op.Abs, a), a.Graph.Constant(1.0 / 3))
            ),
            ("Ceiling", [var a]) => -a.Graph.Apply(Op.Floor, -a),
            ("Round", [var a]) => Round(a),
            ("Clamp", [var a, var low, var high]) => a.Graph.Apply(Op.Min, a.Graph.Apply(Op.Max, a, low), high),
            _ => null,
        };

    /// <summary>Keeps a constant within its C# type. C# allows float arithmetic to run at a higher precision, as it does on parameters.</summary>
    public static Node Narrow(DataType type, Node a) =>
        type switch
        {
            DataType.Single when a.IsConstant => a.Graph.Constant((float)a.Value),
            DataType.Integer when a.IsConstant && a.Value is not (>= int.MinValue and <= int.MaxValue) =>
                throw new FormException(
                    Rule.InvalidNumber,
                    $"The whole number {a.Value} is outside the range of int. Compute it as a double."
                ),
            _ => a,
        };

    private static Dictionary<string, Op> ByName(params Op[] ops) => ops.ToDictionary(op => op.ToString());

    private static Node Log(Node a) => a.Graph.Apply(Op.Log, a);

    // The added half keeps an exact quotient from being rounded down to the whole number below it.
    private static Node Quotient(Node a, Node b) =>
        b.IsZero
            ? throw new FormException(Rule.InvalidNumber, $"This divides a whole number by zero. Check the divisor.")
            : a.Graph.Apply(Op.Truncate, (a + 0.5 * a.Graph.Apply(Op.Sign, a)) / b);

    private static Node Remainder(Node a, Node b) =>
        a.IsConstant && b.IsConstant
            ? a.Graph.Constant(a.Value % b.Value)
            : throw new FormException(
                Rule.NotConstant,
                $"The operator % takes whole numbers or constants. Write a - b * Math.Floor(a / b)."
            );

    // A tie goes to the even neighbour.
    private static Node Round(Node a)
    {
        var (graph, half) = (a.Graph, a.Graph.Constant(0.5));
        var up = graph.Apply(Op.Floor, a + half);
        return Logic.Choose(graph.Apply(Op.Equal, up - a, half), 2 * graph.Apply(Op.Floor, half * up), up);
    }

    // .NET's own logarithms and cube root are exact on exact powers, which matters to a cast that follows.
    private static Node Whole(Node a) =>
        a.IsConstant && Math.Abs(a.Value - Math.Round(a.Value)) < 5e-16 * Math.Abs(a.Value)
            ? a.Graph.Constant(Math.Round(a.Value))
            : a;

    private static int Bits(Node a) => ((Quantity)a).Integer("The operand of a bitwise operator");

    private static double OnBits(string symbol, int a, int b) =>
        symbol switch
        {
            "&" => a & b,
            "|" => a | b,
            "^" => a ^ b,
            _ when b is < 0 or > 31 => throw new FormException(
                Rule.InvalidNumber,
                $"A shift by {b} is outside the range of int. Use Math.Pow."
            ),
            "<<" => (long)a << b,
            _ => a >> b,
        };
}
