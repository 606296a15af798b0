using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;
using FormCompiler.Elements;

namespace FormCompiler.Compiler.Lowering;

/// <summary>Derivatives in space, and of a function with respect to its argument.</summary>
internal sealed class Calculus(int dimension, IReadOnlyList<Unknown> unknowns, Budget budget)
{
    private const int StepsPerNode = 4;

    private readonly bool _hasReal = unknowns.Any(unknown => unknown.Family == ElementFamily.Real);
    private int _placeholders;

    public Quantity Partial(Quantity a, int axis)
    {
        if (Array.Exists(a.Entries, entry => entry.Contains(SymbolKind.Placeholder)))
        {
            throw new FormException(
                Rule.InvalidDerivative,
                $"Inside Derivative, the function's argument is a plain value with no spatial derivative. Make the gradient the argument, as in Derivative(g => Energy(g), Grad(u))."
            );
        }

        Charge(a.Entries);
        var slopes = SpatialDerivative.Along(axis, a.Entries);
        return a.With(
            _hasReal ? Traversal.Substitute(slopes, node => IsSlopeOfReal(node.Symbol) ? a.Graph.Zero : null) : slopes
        );
    }

    public Quantity Grad(Quantity a)
    {
        Quantity[] partials = [.. Enumerable.Range(0, dimension).Select(axis => Partial(a, axis))];
        return a.Rank == 0
            ? Quantity.Vector(dimension, axis => partials[axis].Node)
            : Quantity.Tensor(a.Rows, dimension, (i, axis) => partials[axis][i]);
    }

    public Quantity Div(Quantity a)
    {
        if (a.Rank == 2)
        {
            return Quantity.Vector(a.Rows, row => Div(a.Row(row)).Node);
        }

        return a.Rows == dimension
            ? a.Graph.Sum(Enumerable.Range(0, dimension).Select(axis => Partial(a[axis], axis).Node))
            : throw new FormException(
                Rule.ShapeMismatch,
                $"Div needs one component per axis, which is {dimension}, not {a.Rows}."
            );
    }

    public Quantity Curl(Quantity a)
    {
        if (a.Rank == 2)
        {
            return Algebra.Mat([.. Enumerable.Range(0, a.Rows).Select(row => Curl(a.Row(row)))]);
        }

        Node Slope(int component, int axis) => axis < dimension ? Partial(a[component], axis).Node : a.Graph.Zero;
        return (dimension, a.Rows) switch
        {
            (_, 3) => Quantity.Vector(3, i => Slope((i + 2) % 3, (i + 1) % 3) - Slope((i + 1) % 3, (i + 2) % 3)),
            (2, 2) => Quantity.Vector(Slope(1, 0) - Slope(0, 1)),
            (2, 1) => Quantity.Vector(Slope(0, 1), -Slope(0, 0)),
            _ => throw new FormException(
                Rule.ShapeMismatch,
                $"In {dimension}D, {a.Shape} has no curl. Give Curl a vector of length 3."
            ),
        };
    }

    public Quantity Rot(Quantity a) =>
        (dimension, a.Rows) == (2, 2)
            ? Curl(a).Node
            : throw new FormException(
                Rule.ShapeMismatch,
                $"Rot is the curl of a vector of length 2 on triangles. Use Curl for {a.Shape} in {dimension}D."
            );

    /// <summary>The function is expanded on fresh symbols, so entries of the argument that are constant or equal still vary on their own.</summary>
    public Quantity Derivative(Closure function, Quantity at, int site)
    {
        var index = _placeholders++;
        var variable = at.With(
            at.Entries.Select((_, component) => at.Graph.Symbol(new Symbol(SymbolKind.Placeholder, index, component)))
        );
        var value = function.Invoke(variable).As<Quantity>();
        var nodes = Charge(value.Entries, times: variable.Entries.Length);
        if (
            !nodes.Intersect(variable.Entries).Any()
            && nodes.Intersect(Traversal.Symbols(at.Entries, SymbolKind.Unknown)).Any()
        )
        {
            throw new FormException(
                Rule.InvalidDerivative,
                $"The function does not use its argument, so its derivative would be zero. Write it in terms of the lambda's parameter, as in Derivative(f => Energy(f), F)."
            );
        }

        var slopes = Traversal.Substitute(
            [.. value.Entries.SelectMany(entry => Differentiation.Gradient(entry, variable.Entries))],
            node =>
                node.Op == Op.Symbol && node.Symbol.Kind == SymbolKind.Placeholder && node.Symbol.Index == index
                    ? at[node.Symbol.Component]
                    : null
        );
        return (value.Rank == 0 ? at.With(slopes) : new Quantity(2, value.Rows, at.Rows, slopes)).At(site, [at, value]);
    }

    private bool IsSlopeOfReal(Symbol symbol) =>
        symbol.Kind is SymbolKind.Unknown or SymbolKind.Test
        && symbol.Derivative.Order > 0
        && unknowns[symbol.Index].Family == ElementFamily.Real;

    private List<Node> Charge(Node[] roots, int times = 1)
    {
        var nodes = Traversal.PostOrder(roots);
        budget.Spend((long)StepsPerNode * times * nodes.Count);
        return nodes;
    }
}
