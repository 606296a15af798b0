using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;
using FormCompiler.Elements;

namespace FormCompiler.Compiler.Lowering;

/// <summary>
/// The two sides of an interior facet. While a form is expanded, a symbol's side is 0 until one is chosen,
/// then <see cref="Plus"/> or <see cref="Minus"/>; <see cref="Resolve"/> turns that into the back end's 0 and 1.
/// </summary>
internal sealed class Sides(IReadOnlyList<Unknown> unknowns, Budget budget)
{
    public const int Plus = 1;
    public const int Minus = 2;

    private const int Samples = 16;

    public Quantity Restrict(Quantity a, int side) => a.With(Traversal.Substitute(a.Entries, node =>
            {
                budget.Spend(1);
                return node.Op != Op.Symbol
                    ? null
                    : node.Symbol switch
                    {
                        { Kind: SymbolKind.Placeholder } => throw new FormException(
                            Rule.InvalidDerivative,
                            $"Inside Derivative, the function's argument has no sides. Take the side of the whole derivative, or of the value that it is taken at."
                        ),
                        { Kind: not SymbolKind.Parameter, Side: 0 } symbol => node.Graph.Symbol(
                            symbol with
                            {
                                Side = side,
                            }
                        ),
                        _ => null,
                    };
            }));

    public Quantity Avg(Quantity a) => Sum(a).Map(entry => 0.5 * entry);

    public Quantity Jump(Quantity a) => Algebra.Subtract(Restrict(a, Plus), Restrict(a, Minus));

    public Quantity Jump(Quantity a, Quantity normal) => Sum(Algebra.Multiply(a, normal));

    /// <summary>A symbol that has two values on an interior facet and no side to choose between them, or null.</summary>
    public Node? FindAmbiguous(Node integrand)
    {
        var unsided = Traversal
            .PostOrder([integrand])
            .FindAll(node => node.Op == Op.Symbol && node.Symbol.Side == 0 && !IsSingleValued(node.Symbol));
        return unsided.Find(node => node.Symbol.Kind != SymbolKind.Normal)
            ?? (unsided.Count == 0 || IgnoresOrientation(integrand) ? null : unsided[0]);
    }

    public Node[] Resolve(IReadOnlyList<Node> roots) => Traversal.Substitute(roots, node =>
        {
            if (node.Op != Op.Symbol || node.Symbol.Side == 0)
            {
                return null;
            }

            var (symbol, plus) = (node.Symbol, node.Graph.Symbol(node.Symbol with { Side = 0 }));
            return symbol.Side == Plus || IsShared(symbol) ? plus
                : symbol.Kind == SymbolKind.Normal ? -plus
                : node.Graph.Symbol(symbol with { Side = 1 });
        });

    private Quantity Sum(Quantity a) => Algebra.Add(Restrict(a, Plus), Restrict(a, Minus));

    private bool IsShared(Symbol symbol) =>
        symbol.Kind is SymbolKind.Parameter or SymbolKind.Coordinate or SymbolKind.FacetArea
        || FamilyOf(symbol) == ElementFamily.Real;

    private bool IsSingleValued(Symbol symbol) =>
        IsShared(symbol)
        || (
            symbol.Derivative.Order == 0
            && (symbol.Kind == SymbolKind.Data || FamilyOf(symbol) == ElementFamily.Lagrange)
        );

    private ElementFamily? FamilyOf(Symbol symbol) =>
        symbol.Kind is SymbolKind.Unknown or SymbolKind.Test ? unknowns[symbol.Index].Family : null;

    // A Normal with no side is n⁺. That is unambiguous where calling the other side plus changes nothing, as in |b·n| or {q}·n [v].
    private bool IgnoresOrientation(Node integrand) =>
        Enumerable
            .Range(0, Samples)
            .All(seed =>
            {
                var (random, values) = (new Random(seed), new Dictionary<Symbol, double>());
                double Sample(Symbol symbol) =>
                    values.TryGetValue(symbol, out var value)
                        ? value
                        : values[symbol] =
                            symbol.Kind == SymbolKind.Normal || (seed % 2 == 1 && symbol.Kind != SymbolKind.Parameter)
                                ? 2 * random.NextDouble() - 1
                            : symbol.Kind == SymbolKind.Parameter && seed % 4 > 1 ? random.Next(2)
                            : random.NextDouble();
                double Seen(bool swapped) => Interpreter.Evaluate([integrand], symbol =>
                    {
                        var isMinus = (symbol.Side == Minus) != swapped;
                        return symbol.Kind == SymbolKind.Normal
                            ? (isMinus ? -1 : 1) * Sample(symbol with { Side = 0 })
                            : Sample(symbol with { Side = isMinus && !IsSingleValued(symbol) ? 1 : 0 });
                    })[0];

                var (one, other) = (Seen(swapped: false), Seen(swapped: true));
                return !(Math.Abs(one - other) > 1e-9 * (Math.Abs(one) + Math.Abs(other)));
            });
}
