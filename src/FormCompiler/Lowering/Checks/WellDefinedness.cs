using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>Checks that each part of an integrand has exactly one value wherever its measure integrates.</summary>
internal static class WellDefinedness
{
    public static void Check(Integral integral, Sides sides)
    {
        var (measure, integrand) = integral;
        foreach (var node in Traversal.PostOrder([integrand.Node, .. measure.Point]))
        {
            var flaw = node.Op == Op.Symbol ? FlawOfSymbol(node.Symbol, measure.Kind) : FlawOfNumber(node);
            if (flaw is not null)
            {
                throw new FormException(flaw.Rule, flaw.Message, Blame.SiteOf(node, integrand));
            }
        }

        if (measure.Kind == MeasureKind.InteriorFacet && SideAmbiguity.Find(integrand.Node, sides) is { } ambiguous)
        {
            var cure =
                ambiguous.Symbol.Kind == SymbolKind.Normal
                    ? "Jump(a, Normal), Plus(Normal) or Minus(Normal)"
                    : "Avg, Jump, Plus or Minus around it";
            throw new FormException(
                Rule.MissingSide,
                $"This has two values on an interior facet, and dS needs to know which is meant. Write {cure}.",
                Blame.SiteOf(ambiguous, integrand)
            );
        }
    }

    private static Refusal? FlawOfNumber(Node node)
    {
        if (node.IsConstant && double.IsNaN(node.Value))
        {
            return new Refusal(
                Rule.InvalidNumber,
                "This is not a number, whatever the parameters are. Check the constants that it is computed from."
            );
        }

        if (node.Op == Op.Divide && node[1].IsZero)
        {
            return new Refusal(
                Rule.InvalidNumber,
                "This divides by zero, whatever the parameters are. "
                    + "Check the divisor: a quotient of whole numbers such as 1 / 2 is 0 in C#."
            );
        }

        return null;
    }

    private static Refusal? FlawOfSymbol(Symbol symbol, MeasureKind measure)
    {
        if (symbol.Kind == SymbolKind.Placeholder)
        {
            return new Refusal(
                Rule.InvalidDerivative,
                "The argument of a function given to Derivative has a meaning only inside it. "
                    + "Do not keep it in an outer variable."
            );
        }

        var needsFacet = symbol.Kind is SymbolKind.Normal or SymbolKind.FacetArea;
        if (measure == MeasureKind.Anywhere && (needsFacet || symbol.Side != Sides.Unrestricted))
        {
            return new Refusal(
                needsFacet ? Rule.FacetQuantity : Rule.MisplacedSide,
                "This exists only on facets, but an output has a value at every point of a cell. "
                    + "Write a [Goal] over ds or dS, or give the normal as a function of the position."
            );
        }

        if (symbol.Side != Sides.Unrestricted && measure != MeasureKind.InteriorFacet)
        {
            return new Refusal(
                Rule.MisplacedSide,
                "Avg, Jump, Plus and Minus need the two sides of an interior facet, "
                    + $"but this term is integrated with {NameOf(measure)}. "
                    + "Integrate it with dS, or use the value itself."
            );
        }

        if (needsFacet && measure is MeasureKind.Cell or MeasureKind.Point)
        {
            return new Refusal(
                Rule.FacetQuantity,
                $"{symbol.Kind} exists only on facets, but this term is integrated with {NameOf(measure)}. "
                    + "Integrate it with ds or dS."
            );
        }

        return null;
    }

    private static string NameOf(MeasureKind measure) =>
        measure switch
        {
            MeasureKind.Cell => "dx",
            MeasureKind.BoundaryFacet => "ds",
            MeasureKind.InteriorFacet => "dS",
            _ => "Dirac",
        };
}
