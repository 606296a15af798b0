using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>Checks that all that an integrand holds has one value wherever its measure integrates.</summary>
internal static class Placement
{
    public static void Check(Measure measure, Quantity integrand, Sides sides)
    {
        foreach (var node in Traversal.PostOrder([integrand.Node, .. measure.Point]))
        {
            if (Flaw(node, measure.Kind) is { } flaw)
            {
                throw Blame.SiteOf(node, integrand) is { } site ? flaw.At(site) : flaw;
            }
        }

        if (measure.Kind == MeasureKind.InteriorFacet && sides.FindAmbiguous(integrand.Node) is { } ambiguous)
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

    private static FormException? Flaw(Node node, MeasureKind kind) =>
        node switch
        {
            { Op: Op.Constant, Value: double.NaN } => new(
                Rule.InvalidNumber,
                $"This is not a number, whatever the parameters are. Check the constants that it is computed from."
            ),
            { Op: Op.Divide } when node[1].IsZero => new(
                Rule.InvalidNumber,
                $"This divides by zero, whatever the parameters are. Check the divisor: a quotient of whole numbers such as 1 / 2 is 0 in C#."
            ),
            { Op: not Op.Symbol } => null,
            { Symbol.Kind: SymbolKind.Placeholder } => new(
                Rule.InvalidDerivative,
                $"The argument of a function given to Derivative has a meaning only inside it. Do not keep it in an outer variable."
            ),
            { Symbol.Side: not 0 } when kind != MeasureKind.InteriorFacet => new(
                Rule.MisplacedSide,
                $"Avg, Jump, Plus and Minus need the two sides of an interior facet, but this term is integrated with {NameOf(kind)}. Integrate it with dS, or use the value itself."
            ),
            { Symbol.Kind: SymbolKind.Normal or SymbolKind.FacetArea }
                when kind is MeasureKind.Cell or MeasureKind.Point => new(
                Rule.FacetQuantity,
                $"{node.Symbol.Kind} exists only on facets, but this term is integrated with {NameOf(kind)}. Integrate it with ds or dS."
            ),
            _ => null,
        };

    private static string NameOf(MeasureKind kind) =>
        kind switch
        {
            MeasureKind.Cell => "dx",
            MeasureKind.BoundaryFacet => "ds",
            _ => "Dirac",
        };
}
