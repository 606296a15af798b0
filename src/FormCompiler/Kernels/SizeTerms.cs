using FormCompiler.Compiler.Graphs;

namespace FormCompiler.Compiler.Kernels;

/// <summary>
/// The effect of terms in the cell's size h: stabilisation, artificial diffusion and penalties. The equation that is
/// meant is their limit as h vanishes. A term in hᵏ or h⁻ᵏ moves the solution as hᵏ does, so the way to that limit is
/// its derivative D = h ∂/∂h over k, and k = |D²f / Df|.
/// </summary>
internal static class SizeTerms
{
    // Where terms of several powers cancel, the quotient says nothing. So k is kept between these.
    private const double LeastPower = 0.5;
    private const double GreatestPower = 4;

    /// <summary>Df / k for each value f, which is zero if it does not depend on the size.</summary>
    public static Node[] Of(Node[] values, int dimension)
    {
        var first = Differentiation.Forward(values, symbol => Growth(symbol, dimension));
        var second = Differentiation.Forward(first, symbol => Growth(symbol, dimension));
        return [.. first.Zip(second, OverPower)];
    }

    private static Node? Growth(Node symbol, int dimension) =>
        symbol.Symbol.Kind switch
        {
            SymbolKind.CellDiameter => symbol,
            SymbolKind.CellVolume => dimension * symbol,
            SymbolKind.FacetArea => (dimension - 1) * symbol,
            _ => null,
        };

    private static Node OverPower(Node first, Node second)
    {
        var graph = first.Graph;
        var power = graph.Apply(Op.Max, graph.Apply(Op.Abs, second / first), graph.Constant(LeastPower));
        return graph.Select(first, first / graph.Apply(Op.Min, power, graph.Constant(GreatestPower)), graph.Zero);
    }
}
