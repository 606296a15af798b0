namespace FormCompiler.Compiler.Graphs;

/// <summary>∂/∂xᵢ of any expression, inside one affine cell.</summary>
internal static class SpatialDerivative
{
    public static Node[] Along(int axis, IReadOnlyList<Node> roots) =>
        Differentiation.Forward(roots, node => node.Symbol.Kind switch
            {
                SymbolKind.Unknown or SymbolKind.Test or SymbolKind.Data => node.Graph.Symbol(
                    node.Symbol with
                    {
                        Derivative = node.Symbol.Derivative.Raised(axis),
                    }
                ),
                SymbolKind.Coordinate when node.Symbol.Component == axis => node.Graph.One,
                _ => null,
            });
}
