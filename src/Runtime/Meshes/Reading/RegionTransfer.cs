namespace FormCompiler.Meshes.Reading;

/// <summary>Gives a mesh the regions of another file or grid. Nodes are matched by position, since programs number them as they like.</summary>
internal static class RegionTransfer
{
    /// <summary>How far a node may be from its vertex, as a share of the cell's thickness.</summary>
    private const double Tolerance = 1e-2;

    private const int Unknown = -2;

    /// <summary>The mesh of the first grid of the highest dimension, with the regions of the others.</summary>
    public static Mesh BuildFromGrids(List<MeshSource> grids)
    {
        var main = grids.MaxBy(grid => grid.Dimension) ?? new();
        var mesh = MeshBuilder.Build(main);
        var others = grids.FindAll(grid => grid != main);
        if (others.Exists(grid => grid.Dimension == main.Dimension && !grid.Nodes.SequenceEqual(main.Nodes)))
        {
            mesh = mesh.WithNote("The file holds several meshes, and the first was read.");
            others.RemoveAll(grid => !grid.Nodes.SequenceEqual(main.Nodes));
        }

        return Transfer(mesh, others, keepsOwn: true) ?? mesh;
    }

    public static Mesh Add(Mesh mesh, List<MeshSource> grids) => Require(Transfer(mesh, grids, keepsOwn: false));

    public static Mesh Require(Mesh? withRegions) =>
        withRegions
        ?? throw new InvalidDataException(
            "it has no tagged cells or facets of this mesh. Give the file that holds the regions."
        );

    public static void RequireOriginalNumbers(Mesh mesh)
    {
        if (mesh.Data.IsRenumbered)
        {
            throw new InvalidDataException(
                "it refers to the mesh by numbers, which have changed. Call WithRegionsFrom before refining, removing cells or joining sides, on a mesh that lists each cell once."
            );
        }
    }

    /// <summary>The mesh with these groups in place of any with the same tags, or null if there are none.</summary>
    public static Mesh? Merge(Mesh mesh, Group[] cellGroups, Group[] facetGroups)
    {
        static Group[] Replace(Group[] old, Group[] added) =>
            [.. old.ExceptBy(added.Select(group => group.Tag), group => group.Tag), .. added];
        return cellGroups.Length + facetGroups.Length == 0
            ? null
            : new(
                mesh.Data with
                {
                    CellGroups = Replace(mesh.Data.CellGroups, cellGroups),
                    FacetGroups = Replace(mesh.Data.FacetGroups, facetGroups),
                },
                mesh.Topology
            );
    }

    /// <summary>Where grids of one file use the same tag for different sets, the first holds.</summary>
    private static Mesh? Transfer(Mesh mesh, List<MeshSource> grids, bool keepsOwn)
    {
        var notes = new List<string>(grids.SelectMany(grid => grid.Notes));
        Group[] Collect(int dimension, Group[] own)
        {
            var byTag = own.Concat(grids.SelectMany(grid => Match(mesh, grid, dimension)))
                .GroupBy(group => group.Tag)
                .ToArray();
            notes.AddRange(
                byTag
                    .Where(same => same.Any(group => !group.Members.SequenceEqual(same.First().Members)))
                    .Select(same => $"Several grids define the region {same.First()}, and the first was read.")
            );
            return [.. byTag.Select(same => same.First())];
        }

        var cells = Collect(mesh.Dimension, keepsOwn ? mesh.Data.CellGroups : []);
        var facets = Collect(mesh.Dimension - 1, keepsOwn ? mesh.Data.FacetGroups : []);
        return Merge(notes.Aggregate(mesh, (noted, note) => noted.WithNote(note)), cells, facets);
    }

    private static Group[] Match(Mesh mesh, MeshSource source, int dimension)
    {
        if (source.NodeCount == 0 && source.Elements[dimension].Groups.Count > 0)
        {
            RequireOriginalNumbers(mesh);
            source.AddVertices(mesh.Data);
        }

        var (list, areCells, vertices, corners) = (
            source.Elements[dimension],
            dimension == mesh.Dimension,
            new int[source.NodeCount],
            new int[dimension + 1]
        );
        if (list.Groups.Count > 0 || source.HasUnsupported)
        {
            source.Check();
        }

        Array.Fill(vertices, Unknown);
        return list.ToGroups(element =>
        {
            for (var k = 0; k < corners.Length; k++)
            {
                var node = list.NodesOf(element)[k];
                corners[k] =
                    vertices[node] == Unknown
                        ? vertices[node] = VertexAt(mesh, source.Node(node), node)
                        : vertices[node];
            }

            var member = areCells
                ? MeshBuilder.FindCell(mesh.Data, mesh.Topology, corners)
                : MeshBuilder.FindSide(mesh.Data, mesh.Topology, corners);
            return member >= 0
                ? member
                : throw new InvalidDataException(
                    $"{list.Describe(element)}, at {source.Node(list.NodesOf(element)[0])}, is not a {(areCells ? "cell" : "facet")} of the mesh. "
                        + "Add regions to the mesh that they were made for, before refining it."
                );
        });
    }

    /// <summary>The vertex at a node's position, or −1. The one with the node's own number goes first, which tells the two sides of a crack apart.</summary>
    private static int VertexAt(Mesh mesh, Point position, int node)
    {
        var point = position.Flattened(mesh.Dimension);
        if (node < mesh.VertexCount && mesh.Vertex(node) == point)
        {
            return node;
        }

        var cell = mesh.Nearest(point, stackalloc double[mesh.Dimension]);
        var vertex = mesh.Data.Cell(cell).ToArray().MinBy(corner => (mesh.Vertex(corner) - point).Length);
        return (mesh.Vertex(vertex) - point).Length <= Tolerance * mesh.Data.Straight(cell).Thickness ? vertex : -1;
    }
}
