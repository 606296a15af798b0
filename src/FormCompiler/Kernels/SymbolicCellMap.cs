using FormCompiler.Compiler.Graphs;
using FormCompiler.Elements;

namespace FormCompiler.Compiler.Kernels;

/// <summary>
/// The map x(X) from the reference cell to a cell, and the geometry that follows from it, as expressions in a kernel's
/// inputs. Each holds at the kernel's reference point X, and callers must not take it to be constant on the cell.
/// </summary>
/// <remarks>
/// Only this type knows that the map is made of vertices, as x = x₀ + J X. Quadrature degrees, unrolling and the
/// schedule find out what is constant from the expressions themselves. On a curved cell the runtime gives the vertices
/// of the map that is tangent at each point. That leaves out only the derivatives of J and the cell's sizes, which a
/// general map takes as inputs of their own.
/// </remarks>
internal sealed class SymbolicCellMap
{
    private readonly Graph _graph;
    private readonly int _dimension;
    private readonly int _side;
    private readonly bool _mayBeCurved;

    /// <summary>The map to the cell on one side of a facet, numbered as <see cref="Symbol.Side"/> is.</summary>
    public SymbolicCellMap(Graph graph, int dimension, int side, bool isGeneral)
    {
        // An interval is never curved.
        _mayBeCurved = isGeneral && dimension > 1;
        _graph = graph;
        _dimension = dimension;
        _side = side;
        Determinant = SumOverAxes(j => Jacobian(0, j) * Cofactor(0, j));
    }

    /// <summary>det J, which has either sign.</summary>
    public Node Determinant { get; }

    /// <summary>dx / dX = |det J|.</summary>
    public Node CellScale => _graph.Apply(Op.Abs, Determinant);

    /// <summary>ds / dŝ = |det J| |J⁻ᵀ n̂|, where n̂ is the normal of the reference facet.</summary>
    public Node FacetScale => _dimension == 1 ? _graph.One : _graph.Apply(Op.Sqrt, SquaredLength(CofactorNormal));

    public Node CellVolume => _mayBeCurved ? Size(SymbolKind.CellVolume) : ReferenceCell.Volume(_dimension) * CellScale;

    public Node FacetArea =>
        _mayBeCurved ? Size(SymbolKind.FacetArea) : ReferenceCell.Volume(_dimension - 1) * FacetScale;

    /// <summary>The greatest distance between two vertices.</summary>
    public Node Diameter
    {
        get
        {
            if (_mayBeCurved)
            {
                return Size(SymbolKind.CellDiameter);
            }

            // Of a straight cell, that is its longest edge.
            var squares = ReferenceCell.Entities(_dimension, 1).Select(SquaredEdgeLength);
            return _graph.Apply(Op.Sqrt, squares.Aggregate((a, b) => _graph.Apply(Op.Max, a, b)));
        }
    }

    /// <summary>Jᵢⱼ = ∂xᵢ/∂Xⱼ.</summary>
    public Node Jacobian(int i, int j) => Vertex(j + 1, i) - Vertex(0, i);

    /// <summary>(J⁻¹)ⱼᵢ = ∂Xⱼ/∂xᵢ.</summary>
    public Node Inverse(int j, int i) => Cofactor(i, j) * (_graph.One / Determinant);

    /// <summary>xᵢ at a point inside the cell.</summary>
    public Node Position(int i) => PositionFrom(Vertex(0, i), i);

    /// <summary>
    /// xᵢ at a point of a facet. It is measured from one of the facet's own vertices, so that a coordinate which the
    /// facet keeps constant is exact.
    /// </summary>
    public Node PositionOnFacet(int i)
    {
        // Only the facet without vertex 0 has a reference normal with positive components, and on it the Xⱼ sum to 1.
        var lacksFirstVertex = _graph.Apply(Op.Less, _graph.Zero, ReferenceNormal(0));
        return PositionFrom(_graph.Select(lacksFirstVertex, Vertex(1, i), Vertex(0, i)), i);
    }

    /// <summary>
    /// A component of the facet's outward unit normal, or a derivative of it. The normal varies along the facet only.
    /// </summary>
    public Node Normal(int i, MultiIndex derivative)
    {
        var normal = Normal(i);
        for (var axis = 0; axis < _dimension; axis++)
        {
            for (var order = 0; order < derivative[axis]; order++)
            {
                normal = TangentialDerivative(normal, axis);
            }
        }

        return normal;
    }

    /// <summary>
    /// ∂/∂xᵢ = Σⱼ (∂Xⱼ/∂xᵢ) ∂/∂Xⱼ of a sum of reference jets, whose factors are made of this map's own quantities.
    /// </summary>
    public List<JetTerm> PhysicalDerivative(List<JetTerm> sum, int i)
    {
        var terms = new List<JetTerm>();
        foreach (var (jet, factor) in sum)
        {
            for (var j = 0; j < _dimension; j++)
            {
                terms.Add(new JetTerm(jet.Differentiated(j), factor * Inverse(j, i)));
            }

            if (_mayBeCurved)
            {
                terms.Add(new JetTerm(jet, Derivative(factor, i)));
            }
        }

        var factorsByJet = terms.GroupBy(term => term.Jet, term => term.Factor);
        return [.. factorsByJet.Select(factors => new JetTerm(factors.Key, _graph.Sum(factors)))];
    }

    private Node Normal(int i) => CofactorNormal(i) * (_graph.Apply(Op.Sign, Determinant) / FacetScale);

    private Node TangentialDerivative(Node geometric, int i) =>
        _mayBeCurved
            ? Derivative(geometric, i) - Normal(i) * SumOverAxes(k => Normal(k) * Derivative(geometric, k))
            : _graph.Zero;

    /// <summary>∂/∂xᵢ of an expression in J and its derivatives.</summary>
    private Node Derivative(Node geometric, int i) =>
        SumOverAxes(j =>
            Differentiation.Forward([geometric], input => ReferenceDerivative(input.Symbol, j))[0] * Inverse(j, i)
        );

    // Column k of J is vertex k + 1 less vertex 0, so vertex 0 can count as constant.
    private Node? ReferenceDerivative(Symbol input, int j) =>
        input switch
        {
            { Kind: SymbolKind.Vertex, Index: > 0 } => MapDerivative(
                input.Component,
                default(MultiIndex).Raised(input.Index - 1).Raised(j)
            ),
            { Kind: SymbolKind.MapDerivative } => MapDerivative(input.Component, input.Derivative.Raised(j)),
            _ => null,
        };

    private Node MapDerivative(int i, MultiIndex derivative) =>
        _graph.Symbol(new(SymbolKind.MapDerivative, Component: i, Derivative: derivative, Side: _side));

    private Node Size(SymbolKind kind) => _graph.Symbol(new(kind, Side: _side));

    private Node PositionFrom(Node origin, int i) =>
        origin + SumOverAxes(j => (Vertex(j + 1, i) - origin) * ReferencePoint(j));

    // A component of (det J) J⁻ᵀ n̂, which by Nanson's formula is ±n ds / dŝ.
    private Node CofactorNormal(int i) => SumOverAxes(j => Cofactor(i, j) * ReferenceNormal(j));

    private Node Cofactor(int i, int j)
    {
        if (_dimension == 1)
        {
            return _graph.One;
        }

        if (_dimension == 2)
        {
            var minor = Jacobian(1 - i, 1 - j);
            return i == j ? minor : -minor;
        }

        // Counting rows and columns cyclically gives the minor its sign.
        Node Shifted(int rows, int columns) => Jacobian((i + rows) % 3, (j + columns) % 3);
        return Shifted(1, 1) * Shifted(2, 2) - Shifted(1, 2) * Shifted(2, 1);
    }

    private Node SquaredEdgeLength(int[] edge) => SquaredLength(i => Vertex(edge[1], i) - Vertex(edge[0], i));

    private Node SquaredLength(Func<int, Node> vector) => SumOverAxes(i => vector(i) * vector(i));

    private Node SumOverAxes(Func<int, Node> term) => _graph.Sum(Enumerable.Range(0, _dimension).Select(term));

    private Node Vertex(int vertex, int axis) => _graph.Symbol(new(SymbolKind.Vertex, vertex, axis, Side: _side));

    private Node ReferencePoint(int axis) => _graph.Symbol(new(SymbolKind.ReferencePoint, Component: axis));

    private Node ReferenceNormal(int axis) =>
        _graph.Symbol(new(SymbolKind.ReferenceNormal, Component: axis, Side: _side));
}
