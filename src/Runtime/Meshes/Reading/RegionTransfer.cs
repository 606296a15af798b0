namespace FormCompiler.Meshes.Reading;

/// <summary>Gives a mesh the regions of another file. Nodes are matched by position, since programs number them as they like.</summary>
internal static class RegionTransfer
{
    /// <summary>How far a node may be from its vertex, as a share of the cell's thickness.</summary>
    private const double Tolerance = 1e-2;

    private const int Unknown = -2;

    public static Mesh Add(Mesh mesh, MeshSource source)
    {
        source.Check();
        var vertices = new int[source.NodeCount];
        Array.Fill(vertices, Unknown);
        Group[] Match(ElementList list, bool areCells) => list.ToGroups(element =>
        {
            var corners = Array.ConvertAll(list.NodesOf(element).ToArray(), node => vertices[node] == Unknown ? vertices[node] = VertexAt(mesh, source.Node(node)) : vertices[node]);
            var member = areCells ? MeshBuilder.FindCell(mesh.Data, mesh.Topology, corners) : MeshBuilder.FindSide(mesh.Data, mesh.Topology, corners);
            return member >= 0 ? member : throw new InvalidDataException(
                $"{list.Describe(element)}, at {source.Node(list.NodesOf(element)[0])}, is not a {(areCells ? "cell" : "facet")} of the mesh. Add regions to the mesh that they were made for, before refining it.");
        });

        return Add(mesh, Match(source.Elements[mesh.Dimension], areCells: true), Match(source.Elements[mesh.Dimension - 1], areCells: false));
    }

    public static Mesh Add(Mesh mesh, Group[] cellGroups, Group[] facetGroups)
    {
        if (cellGroups.Length + facetGroups.Length == 0)
        {
            throw new InvalidDataException("it has no tagged cells or facets of this mesh. Give the file that holds the regions.");
        }

        static Group[] Merge(Group[] old, Group[] added) => [.. old.ExceptBy(added.Select(group => group.Tag), group => group.Tag), .. added];
        return new(mesh.Data with { CellGroups = Merge(mesh.Data.CellGroups, cellGroups), FacetGroups = Merge(mesh.Data.FacetGroups, facetGroups) }, mesh.Topology);
    }

    private static int VertexAt(Mesh mesh, Point node)
    {
        var point = Point.From(((ReadOnlySpan<double>)[node.X, node.Y, node.Z])[..mesh.Dimension]);
        var cell = mesh.Nearest(point, stackalloc double[mesh.Dimension]);
        var vertex = mesh.Data.Cell(cell).ToArray().MinBy(corner => (mesh.Vertex(corner) - point).Length);
        return (mesh.Vertex(vertex) - point).Length <= Tolerance * mesh.Data.Geometry(cell).Thickness ? vertex : -1;
    }
}
