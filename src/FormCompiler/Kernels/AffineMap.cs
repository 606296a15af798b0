using FormCompiler.Compiler.Graphs;

namespace FormCompiler.Compiler.Kernels;

/// <summary>The map x = x₀ + J X from the reference cell to a cell, and the geometric quantities that follow from it.</summary>
internal sealed class AffineMap
{
    private readonly Graph _graph;
    private readonly int _side;
    private readonly int[] _axes;

    public AffineMap(Graph graph, int dimension, int side)
    {
        (_graph, _side, _axes) = (graph, side, [.. Enumerable.Range(0, dimension)]);
        Determinant = graph.Sum(_axes.Select(j => Jacobian(0, j) * Cofactor(0, j)));
    }

    public Node Determinant { get; }

    /// <summary>The cell's volume divided by the reference cell's.</summary>
    public Node CellScale => _graph.Apply(Op.Abs, Determinant);

    /// <summary>The facet's measure divided by the reference facet's: |det J| |J⁻ᵀ n̂|.</summary>
    public Node FacetScale => _axes.Length == 1 ? _graph.One : Length(_axes.Select(Conormal));

    public Node Diameter =>
        _graph.Apply(
            Op.Sqrt,
            Elements
                .ReferenceCell.Entities(_axes.Length, 1)
                .Select(edge => SquaredLength(_axes.Select(i => Vertex(edge[1], i) - Vertex(edge[0], i))))
                .Aggregate((a, b) => _graph.Apply(Op.Max, a, b))
        );

    /// <summary>∂xᵢ/∂Xⱼ.</summary>
    public Node Jacobian(int i, int j) => Vertex(j + 1, i) - Vertex(0, i);

    /// <summary>∂Xⱼ/∂xᵢ.</summary>
    public Node Inverse(int j, int i) => Cofactor(i, j) * (_graph.One / Determinant);

    /// <summary>On a facet it is measured from one of the facet's own vertices, so that a coordinate which the facet keeps constant is exact.</summary>
    public Node Coordinate(int i, bool isOnFacet)
    {
        // Only the facet without vertex 0 has a reference normal with positive components, and on it the Xⱼ sum to 1.
        var lacksFirstVertex = isOnFacet
            ? _graph.Apply(Op.Less, _graph.Zero, _graph.Symbol(new(SymbolKind.ReferenceNormal, Side: _side)))
            : _graph.Zero;
        var origin = _graph.Apply(Op.Select, lacksFirstVertex, Vertex(1, i), Vertex(0, i));
        return origin
            + _graph.Sum(
                _axes.Select(j =>
                    (Vertex(j + 1, i) - origin) * _graph.Symbol(new(SymbolKind.ReferencePoint, Component: j))
                )
            );
    }

    public Node Normal(int i) => Conormal(i) * (_graph.Apply(Op.Sign, Determinant) / FacetScale);

    private Node Conormal(int i) =>
        _graph.Sum(
            _axes.Select(j =>
                Cofactor(i, j) * _graph.Symbol(new(SymbolKind.ReferenceNormal, Component: j, Side: _side))
            )
        );

    private Node Vertex(int vertex, int axis) => _graph.Symbol(new(SymbolKind.Vertex, vertex, axis, Side: _side));

    private Node Cofactor(int i, int j) =>
        _axes.Length switch
        {
            1 => _graph.One,
            2 => i == j ? Jacobian(1 - i, 1 - j) : -Jacobian(1 - i, 1 - j),
            _ => Jacobian((i + 1) % 3, (j + 1) % 3) * Jacobian((i + 2) % 3, (j + 2) % 3)
                - Jacobian((i + 1) % 3, (j + 2) % 3) * Jacobian((i + 2) % 3, (j + 1) % 3),
        };

    private Node Length(IEnumerable<Node> vector) => _graph.Apply(Op.Sqrt, SquaredLength(vector));

    private Node SquaredLength(IEnumerable<Node> vector) => _graph.Sum(vector.Select(entry => entry * entry));
}
