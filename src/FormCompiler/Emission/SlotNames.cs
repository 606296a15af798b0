using FormCompiler.Compiler.Graphs;
using static FormCompiler.Compiler.Emission.SourceWriter;

namespace FormCompiler.Compiler.Emission;

/// <summary>Readable names for a kernel's inputs, such as Vertex2y or Unknown0_1_dX (unknown 0, component 1, along reference axis X).</summary>
internal static class SlotNames
{
    public static string Of(Symbol symbol) =>
        symbol.Kind switch
        {
            SymbolKind.Parameter => $"Parameter{Literal(symbol.Index)}",
            SymbolKind.Vertex => $"Vertex{Literal(symbol.Index)}{"xyz"[symbol.Component]}",
            SymbolKind.ReferenceNormal => $"Normal{"XYZ"[symbol.Component]}",
            SymbolKind.ReferencePoint => $"{"XYZ"[symbol.Component]}",
            SymbolKind.ReferenceUnknown => Field("Unknown", symbol, "XYZ"),
            _ => Field("Data", symbol, "xyz"),
        } + (symbol.Side == 1 ? "_minus" : "");

    private static string Field(string kind, Symbol symbol, string axes) =>
        $"{kind}{Literal(symbol.Index)}_{Literal(symbol.Component)}"
        + (symbol.Derivative.Order == 0 ? "" : "_d")
        + string.Concat(axes.Select((axis, i) => new string(axis, symbol.Derivative[i])));
}
