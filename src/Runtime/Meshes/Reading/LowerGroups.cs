namespace FormCompiler.Meshes.Reading;

/// <summary>Makes regions of a source's groups of points, and in three dimensions of its groups of lines.</summary>
internal sealed class LowerGroups(MeshSource source, MeshData data, Topology topology, int[] vertexOfNode)
{
    private readonly CellSearch _search = new(data, topology);
    private readonly List<Group> _incomplete = [];

    /// <summary>The data with those regions. Node sets may add to its facet regions.</summary>
    public MeshData AddToData()
    {
        var withGroups = data with
        {
            PointGroups = data.Dimension > 1 ? GroupsOf(source.Elements[0]) : [],
            CurveGroups = data.Dimension > 2 ? GroupsOf(source.Elements[1]) : [],
        };
        if (_incomplete.Count > 0)
        {
            source.Notes.Add(
                "Points and lines that are not vertices and edges of the cells were left out of these groups: "
                    + $"{string.Join(", ", _incomplete)}."
            );
        }

        return source.HasNodeSets ? WithNodeSetsAsFacets(withGroups) : withGroups;
    }

    private Group[] GroupsOf(ElementList list)
    {
        var groups = new List<Group>();
        foreach (var group in list.ToGroups(element => element))
        {
            var entities = group.Members.Select(element => VerticesOf(list, element)).ToList();
            var strayCount = entities.RemoveAll(vertices => _search.FindCell(vertices) < 0);

            // A node set also lists the nodes between the vertices.
            var mayHaveStrays = source.HasNodeSets && list.Corners == 1;
            if (entities.Count == 0 || (strayCount > 0 && !mayHaveStrays))
            {
                _incomplete.Add(group);
            }

            if (entities.Count > 0)
            {
                groups.Add(group with { Members = VertexGroups.Members(entities) });
            }
        }

        return [.. groups];
    }

    private int[] VerticesOf(ElementList list, int element) =>
        Array.ConvertAll(list.CornersOf(element), node => vertexOfNode[node]);

    /// <summary>A node set that is exactly the vertices of some boundary facets stands for those facets.</summary>
    private MeshData WithNodeSetsAsFacets(MeshData withGroups)
    {
        var points = new List<Group>();
        var facets = withGroups.FacetGroups.ToList();
        var tags = facets.Select(group => group.Tag).ToHashSet();
        var names = facets.Select(group => group.Name).OfType<string>().ToHashSet();
        var freeTag = 1;
        foreach (var set in withGroups.PointGroups)
        {
            var sides = BoundarySidesWithin(set);
            var isCovered = Groups.Ascending([.. sides.SelectMany(data.SideVertices)]).Length == set.Members.Length;
            if (!isCovered || (set.Name is not null && names.Contains(set.Name)))
            {
                points.Add(set);
                continue;
            }

            while (tags.Contains(freeTag))
            {
                freeTag++;
            }

            var tag = tags.Contains(set.Tag) ? freeTag : set.Tag;
            tags.Add(tag);
            facets.Add(new Group(tag, new GroupTitle(set.Name, set.Tag, "node set").NameUnder(tag), sides));
        }

        return withGroups with
        {
            FacetGroups = [.. facets],
            PointGroups = [.. points],
        };
    }

    private int[] BoundarySidesWithin(Group set) =>
        [
            .. topology
                .CellsAround(set.Members)
                .SelectMany(data.SidesOf)
                .Where(side => topology.IsOnBoundary(side) && Array.TrueForAll(data.SideVertices(side), set.Contains)),
        ];
}
