using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;
using FormCompiler.Elements;

namespace FormCompiler.Compiler.Lowering;

/// <summary>Derivatives in space, and of a function with respect to its argument.</summary>
internal sealed class Calculus(int dimension, IReadOnlyList<Unknown> unknowns, Budget budget)
{
    /// <summary>What one derivative of one node costs the budget, since the chain rule makes several of it.</summary>
    private const int StepsPerNode = 4;

    private readonly bool _hasRealUnknown = unknowns.Any(unknown => unknown.Family == ElementFamily.Real);
    private int _placeholderCount;

    /// <summary>∂a/∂x along one axis, entry by entry.</summary>
    public Quantity Partial(Quantity a, int axis)
    {
        if (a.Entries.Any(entry => entry.Contains(SymbolKind.Placeholder)))
        {
            throw new FormException(
                Rule.InvalidDerivative,
                "Inside Derivative, the function's argument is a plain value with no spatial derivative. "
                    + "Make the gradient the argument, as in Derivative(g => Energy(g), Grad(u))."
            );
        }

        budget.Spend(StepsPerNode * Traversal.PostOrder(a.Entries).Count);
        var derivatives = SpatialDerivative.Along(axis, a.Entries);
        if (_hasRealUnknown)
        {
            // An unknown of the family Real is one number, so it and its test function are constant in space.
            derivatives = Traversal.Substitute(derivatives, node => IsDerivativeOfReal(node) ? a.Graph.Zero : null);
        }

        return a.WithEntries(derivatives);
    }

    /// <summary>The gradient, whose last index is the axis.</summary>
    public Quantity Grad(Quantity a)
    {
        Quantity[] partials = [.. Enumerable.Range(0, dimension).Select(axis => Partial(a, axis))];
        return a.Rank == 0
            ? Quantity.Vector(dimension, axis => partials[axis].Node)
            : Quantity.Tensor(a.Rows, dimension, (i, axis) => partials[axis][i]);
    }

    /// <summary>The divergence of a vector, or of each row of a tensor.</summary>
    public Quantity Div(Quantity a)
    {
        if (a.Rank == 2)
        {
            return Quantity.Vector(a.Rows, row => Div(a.Row(row)).Node);
        }

        if (a.Rows != dimension)
        {
            throw new FormException(
                Rule.ShapeMismatch,
                $"Div needs one component per axis, which is {dimension}, not {a.Rows}."
            );
        }

        return a.Graph.Sum(Enumerable.Range(0, dimension).Select(axis => Partial(a[axis], axis).Node));
    }

    /// <summary>
    /// The curl of a vector, or of each row of a tensor. In the plane, a vector of length 1 points out of it.
    /// </summary>
    public Quantity Curl(Quantity a)
    {
        if (a.Rank == 2)
        {
            return Algebra.Mat([.. Enumerable.Range(0, a.Rows).Select(row => Curl(a.Row(row)))]);
        }

        // D(i, j) = ∂aᵢ/∂xⱼ. Nothing varies along an axis that the cell lacks.
        Node D(int i, int j) => j < dimension ? Partial(a[i], j).Node : a.Graph.Zero;
        return (dimension, a.Rows) switch
        {
            (_, 3) => Quantity.Vector(D(2, 1) - D(1, 2), D(0, 2) - D(2, 0), D(1, 0) - D(0, 1)),
            (2, 2) => Quantity.Vector(D(1, 0) - D(0, 1)),
            (2, 1) => Quantity.Vector(D(0, 1), -D(0, 0)),
            _ => throw new FormException(
                Rule.ShapeMismatch,
                $"In {dimension}D, {a.Shape} has no curl. Give Curl a vector of length 3."
            ),
        };
    }

    /// <summary>The curl of a vector in the plane, as a scalar.</summary>
    public Quantity Rot(Quantity a)
    {
        if (dimension != 2 || a.Rows != 2)
        {
            throw new FormException(
                Rule.ShapeMismatch,
                $"Rot is the curl of a vector of length 2 on triangles. Use Curl for {a.Shape} in {dimension}D."
            );
        }

        return Curl(a).Node;
    }

    /// <summary>
    /// The derivative of a function at a point. The function is expanded on placeholders, which are fresh symbols, so
    /// that entries of the point that are constant or equal still vary on their own.
    /// </summary>
    public Quantity Derivative(Closure function, Quantity point, Site site)
    {
        var index = _placeholderCount++;
        Node Placeholder(int component) => point.Graph.Symbol(new Symbol(SymbolKind.Placeholder, index, component));
        Node[] placeholders = [.. Enumerable.Range(0, point.Entries.Length).Select(Placeholder)];

        var value = function.Invoke(point.WithEntries(placeholders)).As<Quantity>();
        var nodes = Traversal.PostOrder(value.Entries);
        budget.Spend((long)StepsPerNode * placeholders.Length * nodes.Count);
        CheckUsesArgument(nodes, placeholders, point);

        Node[] gradients = [.. value.Entries.SelectMany(entry => Differentiation.Gradient(entry, placeholders))];
        var entries = Traversal.Substitute(gradients, node =>
            IsPlaceholder(node, index) ? point[node.Symbol.Component] : null
        );
        var derivative =
            value.Rank == 0 ? point.WithEntries(entries) : new Quantity(rank: 2, value.Rows, point.Rows, entries);
        return derivative.At(site, [point, value]);
    }

    /// <summary>A function of a number, applied to the principal values of a tensor.</summary>
    public Quantity TensorFunction(Closure function, Quantity tensor, Site site)
    {
        var placeholder = tensor.Graph.Symbol(new Symbol(SymbolKind.Placeholder, _placeholderCount++));
        var value = function.Invoke((Quantity)placeholder).As<Quantity>();
        var slope = Differentiation.WithRespectTo(placeholder, [value.Node])[0];
        Node[] jet = [value.Node, slope, Differentiation.WithRespectTo(placeholder, [slope])[0]];
        var result = new PrincipalAxes(tensor).Apply(at =>
            Traversal.Substitute(jet, node => node == placeholder ? at : null)
        );
        budget.Spend(Traversal.PostOrder(result.Entries).Count);
        return result.At(site, [tensor, value]);
    }

    private static bool IsPlaceholder(Node node, int index) =>
        node.Op == Op.Symbol && node.Symbol.Kind == SymbolKind.Placeholder && node.Symbol.Index == index;

    // Refuses Derivative(s => u * u, u), which was surely meant as s * s. A function that is truly constant passes.
    private static void CheckUsesArgument(IReadOnlyList<Node> nodes, Node[] placeholders, Quantity point)
    {
        if (nodes.Intersect(placeholders).Any())
        {
            return;
        }

        if (nodes.Intersect(Traversal.Symbols(point.Entries, SymbolKind.Unknown)).Any())
        {
            throw new FormException(
                Rule.InvalidDerivative,
                "The function does not use its argument, so its derivative would be zero. "
                    + "Write it in terms of the lambda's parameter, as in Derivative(f => Energy(f), F)."
            );
        }
    }

    private bool IsDerivativeOfReal(Node node) =>
        node.Symbol is { Kind: SymbolKind.Unknown or SymbolKind.Test, Derivative.Order: > 0 }
        && unknowns[node.Symbol.Index].Family == ElementFamily.Real;
}
