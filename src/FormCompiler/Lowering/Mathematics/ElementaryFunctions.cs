using FormCompiler.Compiler.Graphs;

namespace FormCompiler.Compiler.Lowering;

/// <summary>The scalar functions of the notation and of System.Math, in terms of the graph's operations.</summary>
internal static class ElementaryFunctions
{
    /// <summary>About two units in the last place: the round-off of a quotient of logarithms, or of a power.</summary>
    private const double RelativeRoundOff = 5e-16;

    private static readonly Dictionary<string, Op> UnaryOps = ByName(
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

    private static readonly Dictionary<string, Op> BinaryOps = ByName(Op.Pow, Op.Atan2, Op.Min, Op.Max, Op.Lookup);

    /// <summary>The function's value, or null if there is no such function of so many arguments.</summary>
    public static Node? Apply(string name, Node[] arguments) =>
        (name, arguments) switch
        {
            (_, [var a]) when UnaryOps.TryGetValue(name, out var op) => a.Graph.Apply(op, a),
            (_, [var a, var b]) when BinaryOps.TryGetValue(name, out var op) => a.Graph.Apply(op, a, b),
            ("Log", [var a, var b]) => Log(a) / Log(b),
            ("Log10", [var a]) => SnapToInteger(Log(a) / Log(a.Graph.Constant(10))),
            ("Log2", [var a]) => SnapToInteger(Log(a) / Log(a.Graph.Constant(2))),
            ("Cbrt", [var a]) => SnapToInteger(CubeRoot(a)),
            ("Ceiling", [var a]) => -a.Graph.Apply(Op.Floor, -a),
            ("Round", [var a]) => Round(a),
            ("Clamp", [var a, var low, var high]) => a.Graph.Apply(Op.Min, a.Graph.Apply(Op.Max, a, low), high),
            _ => null,
        };

    private static Dictionary<string, Op> ByName(params Op[] ops) => ops.ToDictionary(op => op.ToString());

    private static Node Log(Node a) => a.Graph.Apply(Op.Log, a);

    private static Node CubeRoot(Node a)
    {
        var graph = a.Graph;
        var sign = graph.Apply(Op.Sign, a);
        var magnitude = graph.Apply(Op.Abs, a);
        return sign * graph.Apply(Op.Pow, magnitude, graph.Constant(1.0 / 3));
    }

    // A tie goes to the even neighbour, as in Math.Round.
    private static Node Round(Node a)
    {
        var graph = a.Graph;
        var half = graph.Constant(0.5);
        var nearest = graph.Apply(Op.Floor, a + half);
        var isTie = graph.Apply(Op.Equal, nearest - a, half);
        var even = 2 * graph.Apply(Op.Floor, half * nearest);
        return Logic.Choose(isTie, even, nearest);
    }

    // .NET's own logarithms and cube root are exact on exact powers, which matters to a cast that follows.
    private static Node SnapToInteger(Node a)
    {
        if (!a.IsConstant)
        {
            return a;
        }

        var nearest = Math.Round(a.Value);
        return Math.Abs(a.Value - nearest) < RelativeRoundOff * Math.Abs(a.Value) ? a.Graph.Constant(nearest) : a;
    }
}
