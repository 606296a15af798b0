using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Graphs;

namespace FormCompiler.Compiler.Lowering;

/// <summary>
/// Makes an unknown that lives on one cell region, and its test function, zero everywhere else. Each of their jets is
/// multiplied by the unknown's presence, which is 1 in the region's cells and 0 in the others.
/// </summary>
internal static class Confinement
{
    /// <summary>The integrand with those factors. Its sides are not resolved yet.</summary>
    public static Node Apply(Node integrand, Measure measure, IReadOnlyList<Unknown> unknowns)
    {
        if (unknowns.All(unknown => unknown.Region is null))
        {
            return integrand;
        }

        Node? Confined(Node node)
        {
            var isJet = node is { Op: Op.Symbol, Symbol.Kind: SymbolKind.Unknown or SymbolKind.Test };
            return isJet && MayBeAbsent(unknowns[node.Symbol.Index], measure) ? Presence(node, measure) * node : null;
        }

        return Traversal.Substitute([integrand], Confined)[0];
    }

    private static bool MayBeAbsent(Unknown unknown, Measure measure)
    {
        var isOwnRegion = measure is { Kind: MeasureKind.Cell, Regions: [var only] } && only.Name == unknown.Region;
        return unknown.Region is not null && !isOwnRegion;
    }

    // A continuous unknown with no side has its value on the region's border, whichever side the region is on.
    private static Node Presence(Node jet, Measure measure)
    {
        Node On(int side) => jet.Graph.Symbol(new Symbol(SymbolKind.Presence, jet.Symbol.Index, Side: side));

        return measure.Kind == MeasureKind.InteriorFacet && jet.Symbol.Side == Sides.Unrestricted
            ? jet.Graph.Apply(Op.Max, On(Sides.RestrictedToPlus), On(Sides.RestrictedToMinus))
            : On(jet.Symbol.Side);
    }
}
