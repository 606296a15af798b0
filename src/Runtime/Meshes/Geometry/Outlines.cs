namespace FormCompiler.Meshes;

/// <summary>The facets that give a mesh its geometry: the boundary, the facet regions and the borders between cell regions.</summary>
internal sealed class Outlines
{
    /// <summary>How many times further than the shapes alone a flat interface may take a point.</summary>
    private const double MostDetour = 4;

    private readonly MeshData _data;
    private readonly Topology _topology;
    private readonly Dictionary<int, Shape> _shapes = [];
    private readonly HashSet<int> _seam;

    public Outlines(MeshData data, Topology unjoined)
    {
        (_data, _topology, _seam) = (data, unjoined, [.. data.Seam]);
        foreach (var curve in data.Curves)
        {
            Array.ForEach(curve.Sides, side => _shapes[side] = curve.Shape);
        }
    }

    /// <summary>
    /// Where a point of the edge between two vertices, or one vertex given twice, belongs: on its shapes, and still in the planes
    /// of its flat facets. Interfaces give way if they only graze the shape.
    /// </summary>
    public Point Place(Point point, int vertex, int otherEnd)
    {
        var sides = SidesAt(vertex, otherEnd);
        var strict = Constrain(vertex, sides).Project(point);
        if (sides.RemoveAll(side => !_shapes.ContainsKey(side) && _topology.Twin(side) >= 0) == 0)
        {
            return strict;
        }

        var loose = Constrain(vertex, sides).Project(point);
        return (strict - point).Length <= MostDetour * (loose - point).Length ? strict : loose;
    }

    /// <summary>The planes in which a vertex may slide without changing any outline, or null if it must stay where it is.</summary>
    public Constraint? Freedom(int vertex)
    {
        var sides = SidesAt(vertex, vertex);
        bool Pins(int side) =>
            _shapes.ContainsKey(side) || _seam.Contains(side) || (_topology.Twin(side) >= 0 && !DividesCells(side));
        bool RimBetween(int a, int b) =>
            Constrain(vertex, [a, b]).Normals.Count == 1
            && Array.Exists(_data.FacetGroups, group => Has(group, a) != Has(group, b));
        return sides.Exists(side => Pins(side) || sides.Exists(other => RimBetween(side, other)))
            ? null
            : Constrain(vertex, sides);
    }

    private static bool Has(Group group, int member) => Array.BinarySearch(group.Members, member) >= 0;

    private Constraint Constrain(int vertex, List<int> sides)
    {
        var constraint = new Constraint(_data.Vertex(vertex));
        foreach (var side in sides)
        {
            if (_shapes.TryGetValue(side, out var shape))
            {
                constraint.Add(shape);
            }
            else
            {
                constraint.AddPlane(_data.SideNormal(side));
            }
        }

        return constraint;
    }

    private List<int> SidesAt(int vertex, int otherEnd)
    {
        var sides = new List<int>();
        foreach (var cell in _topology.VertexCells[vertex])
        {
            for (
                var side = cell * _data.Corners;
                side < (cell + 1) * _data.Corners && _data.Cell(cell).Contains(otherEnd);
                side++
            )
            {
                if (
                    _data.VertexOpposite(side) != vertex
                    && _data.VertexOpposite(side) != otherEnd
                    && _topology.FirstSide(side) == side
                    && IsOutline(side)
                )
                {
                    sides.Add(side);
                }
            }
        }

        return sides;
    }

    private bool IsOutline(int side) =>
        _topology.Twin(side) < 0
        || _shapes.ContainsKey(side)
        || DividesCells(side)
        || Array.Exists(_data.FacetGroups, group => Has(group, side));

    private bool DividesCells(int side) =>
        Array.Exists(_data.CellGroups, group =>
            Has(group, side / _data.Corners) != Has(group, _topology.Twin(side) / _data.Corners)
        );
}
