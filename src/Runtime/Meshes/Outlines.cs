namespace FormCompiler.Meshes;

/// <summary>The facets that give a mesh its geometry: the boundary, the facet regions and the borders between cell regions.</summary>
internal sealed class Outlines
{
    private readonly MeshData data;
    private readonly Topology topology;
    private readonly Dictionary<int, Shape> shapes = [];

    public Outlines(MeshData data, Topology unjoined)
    {
        (this.data, topology) = (data, unjoined);
        foreach (var curve in data.Curves)
        {
            Array.ForEach(curve.Sides, side => shapes[side] = curve.Shape);
        }
    }

    /// <summary>Where the vertex, or the edge between two vertices, has to stay.</summary>
    public Constraint At(int vertex, int otherEnd)
    {
        var constraint = new Constraint(data.Vertex(vertex));
        foreach (var cell in topology.VertexCells[vertex])
        {
            for (var side = cell * data.Corners; side < (cell + 1) * data.Corners && data.Cell(cell).Contains(otherEnd); side++)
            {
                if (data.VertexOpposite(side) == vertex || data.VertexOpposite(side) == otherEnd || topology.FirstSide(side) != side)
                {
                    continue;
                }

                if (shapes.TryGetValue(side, out var shape))
                {
                    constraint.Add(shape);
                }
                else if (IsOutline(side))
                {
                    constraint.AddPlane(data.SideNormal(side));
                }
            }
        }

        return constraint;
    }

    private static bool Has(Group group, int member) => Array.BinarySearch(group.Members, member) >= 0;

    private bool IsOutline(int side)
    {
        var twin = topology.Twin(side);
        return twin < 0
            || Array.Exists(data.FacetGroups, group => Has(group, side))
            || Array.Exists(data.CellGroups, group => Has(group, side / data.Corners) != Has(group, twin / data.Corners));
    }
}
