using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;
using FormCompiler.Elements;

namespace FormCompiler.Compiler.Lowering;

/// <summary>
/// Restricts quantities to the plus and minus sides of an interior facet. While a form is expanded, a symbol may have
/// no side yet, so <see cref="Symbol.Side"/> has three values. <see cref="Resolve"/> turns them into the two that the
/// kernels know.
/// </summary>
internal sealed class Sides(IReadOnlyList<Unknown> unknowns, Budget budget)
{
    // The side of a symbol while a form is expanded.
    public const int Unrestricted = 0;
    public const int RestrictedToPlus = 1;
    public const int RestrictedToMinus = 2;

    // The side of a symbol in a lowered form.
    public const int ResolvedPlus = 0;
    public const int ResolvedMinus = 1;

    public Quantity Plus(Quantity a) => Restrict(a, RestrictedToPlus);

    public Quantity Minus(Quantity a) => Restrict(a, RestrictedToMinus);

    /// <summary>(a⁺ + a⁻) / 2.</summary>
    public Quantity Avg(Quantity a) => SumOfSides(a).Map(entry => 0.5 * entry);

    /// <summary>a⁺ − a⁻.</summary>
    public Quantity Jump(Quantity a) => Algebra.Subtract(Plus(a), Minus(a));

    /// <summary>a⁺ n⁺ + a⁻ n⁻.</summary>
    public Quantity Jump(Quantity a, Quantity normal) => SumOfSides(Algebra.Multiply(a, normal));

    /// <summary>
    /// Puts every symbol on the plus side, unless it is restricted to the minus side and differs there.
    /// </summary>
    public Node[] Resolve(IReadOnlyList<Node> roots) => Traversal.Substitute(roots, Resolved);

    /// <summary>Whether the symbol has the same value on both sides, and so needs no restriction.</summary>
    public bool IsSingleValued(Symbol symbol)
    {
        var isContinuousField = symbol.Kind == SymbolKind.Data || FamilyOf(symbol) == ElementFamily.Lagrange;
        return BelongsToNoCell(symbol) || (isContinuousField && symbol.Derivative.Order == 0);
    }

    private Quantity SumOfSides(Quantity a) => Algebra.Add(Plus(a), Minus(a));

    private Quantity Restrict(Quantity a, int side) =>
        a.WithEntries(Traversal.Substitute(a.Entries, node => Restricted(node, side)));

    /// <summary>The symbol on the given side, or null for a node that is not replaced.</summary>
    private Node? Restricted(Node node, int side)
    {
        budget.Spend(1);
        if (node.Op != Op.Symbol)
        {
            return null;
        }

        var symbol = node.Symbol;
        if (symbol.Kind == SymbolKind.Placeholder)
        {
            throw new FormException(
                Rule.InvalidDerivative,
                "Inside Derivative, the function's argument has no sides. "
                    + "Take the side of the whole derivative, or of the value that it is taken at."
            );
        }

        var needsSide = symbol.Kind is not (SymbolKind.Parameter or SymbolKind.Degree) && symbol.Side == Unrestricted;
        return needsSide ? node.Graph.Symbol(symbol with { Side = side }) : null;
    }

    /// <summary>What a restricted symbol is in a lowered form, or null for a node that is not replaced.</summary>
    private Node? Resolved(Node node)
    {
        if (node.Op != Op.Symbol || node.Symbol.Side == Unrestricted)
        {
            return null;
        }

        var symbol = node.Symbol;
        var plus = node.Graph.Symbol(symbol with { Side = ResolvedPlus });
        if (symbol.Side == RestrictedToPlus || BelongsToNoCell(symbol))
        {
            return plus;
        }

        // n⁻ = −n⁺.
        return symbol.Kind == SymbolKind.Normal ? -plus : node.Graph.Symbol(symbol with { Side = ResolvedMinus });
    }

    private bool BelongsToNoCell(Symbol symbol) =>
        symbol.Kind is SymbolKind.Parameter or SymbolKind.Degree or SymbolKind.Coordinate or SymbolKind.FacetArea
        || FamilyOf(symbol) == ElementFamily.Real;

    private ElementFamily? FamilyOf(Symbol symbol) =>
        symbol.Kind is SymbolKind.Unknown or SymbolKind.Test ? unknowns[symbol.Index].Family : null;
}
