namespace FormCompiler.Compiler.Graphs;

/// <summary>
/// ∂/∂xᵢ of an expression in physical quantities, inside one cell. Fields, coordinates and the normal vary. The
/// language counts everything else as a constant there: parameters, and the sizes of the cell and the facet.
/// </summary>
internal static class SpatialDerivative
{
    public static Node[] Along(int axis, IReadOnlyList<Node> roots) =>
        Differentiation.Forward(roots, node => OfSymbol(node.Graph, node.Symbol, axis));

    private static Node? OfSymbol(Graph graph, Symbol symbol, int axis)
    {
        if (symbol.Kind is SymbolKind.Unknown or SymbolKind.Test or SymbolKind.Data or SymbolKind.Normal)
        {
            return graph.Symbol(symbol with { Derivative = symbol.Derivative.Raised(axis) });
        }

        return symbol.Kind == SymbolKind.Coordinate && symbol.Component == axis ? graph.One : null;
    }
}
