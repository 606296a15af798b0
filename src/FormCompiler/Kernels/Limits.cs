using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Graphs;

namespace FormCompiler.Compiler.Kernels;

/// <summary>
/// Gives a goal's 0/0 its limit where the divisor is a function of position, as for u / r on an axis. Only a point or a
/// facet can lie where that vanishes. By L'Hôpital's rule along the divisor's gradient, a / b is ∇a·∇b / ∇b·∇b there.
/// </summary>
internal static class Limits
{
    // A function vanishes if it is below this share of its change over the cell.
    private const double Negligible = 1e-9;

    public static Node Taken(Node integrand, MeasureKind measure, int dimension)
    {
        if (measure == MeasureKind.Cell)
        {
            return integrand;
        }

        Node Rebuild(Node node, Node[] operands) =>
            (node.Op, operands) switch
            {
                (_, []) => node,
                (Op.Divide, [{ IsConstant: false } a, var b]) when IsPositional(b) => Quotient(a, b, dimension),
                (Op.Multiply, [var a, var b]) when IsReciprocal(b) => Quotient(a * b[0], b[1], dimension),
                (Op.Multiply, [var a, var b]) when IsReciprocal(a) => Quotient(b * a[0], a[1], dimension),
                _ => node.Graph.Apply(node.Op, operands),
            };

        return Traversal.Fold<Node>([integrand], Rebuild)[integrand];
    }

    private static bool IsPositional(Node node) =>
        node.Contains(SymbolKind.Coordinate) && !node.Contains(SymbolKind.Unknown) && !node.Contains(SymbolKind.Data);

    private static bool IsReciprocal(Node node) => node.Op == Op.Divide && node[0].IsConstant && IsPositional(node[1]);

    private static Node Quotient(Node a, Node b, int dimension)
    {
        var graph = a.Graph;
        var gradients = Enumerable.Range(0, dimension).Select(axis => SpatialDerivative.Along(axis, [a, b])).ToList();
        Node Dot(int first, int second) => graph.Sum(gradients.Select(pair => pair[first] * pair[second]));

        var reach = Negligible * graph.Symbol(new Symbol(SymbolKind.CellDiameter));
        Node Vanishes(Node value, Node squaredSlope) =>
            graph.Apply(Op.LessOrEqual, value * value, reach * reach * squaredSlope);

        var limit = graph.Select(
            Vanishes(a, Dot(0, 0)),
            Dot(0, 1) / Dot(1, 1),
            graph.Constant(double.PositiveInfinity)
        );
        return graph.Select(Vanishes(b, Dot(1, 1)), limit, a / b);
    }
}
