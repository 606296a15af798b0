using FormCompiler.Compiler.Graphs;
using FormCompiler.Elements;

namespace FormCompiler.Compiler.Kernels;

/// <summary>
/// The map x(X) from the reference cell to a cell, and the geometry that follows from it, as expressions in a kernel's
/// inputs. Each holds at the kernel's reference point X, and callers must not take it to be constant on the cell.
/// </summary>
/// <remarks>
/// Only this type knows that the map is affine, x = x₀ + J X, and that it is made of the cell's vertices. Quadrature
/// degrees, unrolling and the schedule find out what is constant from the expressions themselves.
/// </remarks>
internal sealed class SymbolicCellMap
{
    private readonly Graph _graph;
    private readonly int _dimension;
    private readonly int _side;

    /// <summary>The map to the cell on one side of a facet, numbered as <see cref="Symbol.Side"/> is.</summary>
    public SymbolicCellMap(Graph graph, int dimension, int side)
    {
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

    public Node CellVolume => ReferenceCell.Volume(_dimension) * CellScale;

    public Node FacetArea => ReferenceCell.Volume(_dimension - 1) * FacetScale;

    /// <summary>The length of the longest edge.</summary>
    public Node Diameter
    {
        get
        {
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

    /// <summary>A component of the facet's outward unit normal.</summary>
    public Node Normal(int i) => CofactorNormal(i) * (_graph.Apply(Op.Sign, Determinant) / FacetScale);

    /// <summary>
    /// ∂/∂xᵢ = Σⱼ (∂Xⱼ/∂xᵢ) ∂/∂Xⱼ of a sum of reference jets, whose factors are made of this map's own quantities.
    /// </summary>
    public List<JetTerm> PhysicalDerivative(List<JetTerm> sum, int i)
    {
        // J is constant, and so are the factors: the product rule leaves only the derivatives of the jets.
        var terms = new List<JetTerm>();
        foreach (var (jet, factor) in sum)
        {
            for (var j = 0; j < _dimension; j++)
            {
                terms.Add(new JetTerm(jet.Differentiated(j), factor * Inverse(j, i)));
            }
        }

        var factorsByJet = terms.GroupBy(term => term.Jet, term => term.Factor);
        return [.. factorsByJet.Select(factors => new JetTerm(factors.Key, _graph.Sum(factors)))];
    }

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
