using FormCompiler.Elements;

namespace FormCompiler.Compiler.Graphs;

internal enum SymbolKind
{
    // What a form is written in: quantities on the physical cell.
    Parameter,
    Unknown,
    Test,
    Data,
    Coordinate,
    Normal,
    CellDiameter,
    CellVolume,
    FacetArea,

    /// <summary>Stands in for an expression while another is differentiated with respect to it.</summary>
    Placeholder,

    // What a kernel is given, besides parameters and data: quantities on the reference cell.
    Vertex,
    ReferencePoint,
    ReferenceNormal,
    ReferenceUnknown,
}

/// <summary>A leaf of the graph.</summary>
/// <param name="Kind">What it stands for.</param>
/// <param name="Index">Which parameter, unknown, data field, placeholder or vertex.</param>
/// <param name="Component">The axis, or a field's component in row-major order.</param>
/// <param name="Derivative">The spatial derivative of a field.</param>
/// <param name="Side">On an interior facet, 0 for the plus side and 1 for the minus side. Elsewhere 0.</param>
internal readonly record struct Symbol(
    SymbolKind Kind,
    int Index = 0,
    int Component = 0,
    MultiIndex Derivative = default,
    int Side = 0
);
