namespace FormCompiler.Meshes.Reading;

/// <summary>
/// Finds a source's elements of one dimension among the cells or facets of a mesh. Nodes are matched by position,
/// since programs number them as they like.
/// </summary>
internal sealed class ElementMatcher(Mesh mesh, MeshSource source, int dimension)
{
    /// <summary>How far a node may be from its vertex, as a share of the thickness of the cell there.</summary>
    private const double Tolerance = 1e-2;

    private readonly CellSearch _search = new(mesh.Data, mesh.Topology);
    private readonly ElementList _elements = source.Elements[dimension];

    /// <summary>Null until the node's vertex has been looked for.</summary>
    private readonly int?[] _vertexOfNode = new int?[source.NodeCount];

    /// <summary>The cell or the side that an element is.</summary>
    public int Match(int element)
    {
        var nodes = _elements.NodesOf(element);
        Span<int> vertices = stackalloc int[nodes.Length];
        for (var corner = 0; corner < nodes.Length; corner++)
        {
            ref var vertex = ref _vertexOfNode[nodes[corner]];
            vertex ??= FindVertex(nodes[corner]);
            vertices[corner] = vertex.Value;
        }

        var isCell = dimension == mesh.Dimension;
        var member = isCell ? _search.FindCell(vertices) : _search.FindSide(vertices);
        if (member < 0)
        {
            var kind = isCell ? "cell" : "facet";
            throw new InvalidDataException(
                $"{_elements.Describe(element)}, at {source.Node(nodes[0])}, is not a {kind} of the mesh. "
                    + "Add regions to the mesh that they were made for, before refining it."
            );
        }

        return member;
    }

    /// <summary>The vertex at a node's position, or −1.</summary>
    private int FindVertex(int node)
    {
        // The vertex with the node's own number goes first, which tells the two sides of a crack apart.
        var point = source.Node(node).Flattened(mesh.Dimension);
        if (node < mesh.VertexCount && mesh.Vertex(node) == point)
        {
            return node;
        }

        var cell = mesh.Nearest(point, stackalloc double[mesh.Dimension]);
        var nearest = mesh.Data.Cell(cell).ToArray().MinBy(vertex => (mesh.Vertex(vertex) - point).Length);
        var distance = (mesh.Vertex(nearest) - point).Length;
        return distance <= Tolerance * mesh.Data.Straight(cell).Thickness ? nearest : -1;
    }
}
