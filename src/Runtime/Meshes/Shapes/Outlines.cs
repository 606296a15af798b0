namespace FormCompiler.Meshes;

/// <summary>
/// Says where points may move without changing a mesh's outlines. Those are the facets that give it its geometry: the
/// boundary, the facet regions and the borders between cell regions.
/// </summary>
internal sealed class Outlines
{
    /// <summary>How many times further than the shapes alone a flat interface may take a point.</summary>
    private const double MostDetour = 4;

    /// <summary>A side that a file bends out of its plane by less than this share of its cell's size is flat.</summary>
    private const double FlatWithin = 1e-8;

    private readonly MeshData _data;
    private readonly Topology _topology;
    private readonly Dictionary<int, Shape> _sideShapes = [];
    private readonly HashSet<int> _seamSides;

    public Outlines(MeshData data, Topology unjoined)
    {
        _data = data;
        _topology = unjoined;
        _seamSides = [.. data.Seam];
        foreach (var curve in data.Curves)
        {
            foreach (var side in curve.Sides)
            {
                _sideShapes[side] = curve.Shape;
            }
        }
    }

    /// <summary>Where a vertex belongs: on its shapes, and still in the planes of its flat facets.</summary>
    public Point PlaceVertex(int vertex) =>
        ConstraintFor(_data.Vertex(vertex), vertex, SidesAt(vertex)).Project(_data.Vertex(vertex));

    /// <summary>Where an edge belongs: on its shapes, and still in the planes of its flat facets.</summary>
    public SurfaceConstraint ConstrainEdge(EdgeEnds edge, Point midpoint)
    {
        var sides = SidesAt(edge.Low).FindAll(side => HasVertex(side, edge.High));
        var constraint = ConstraintFor(midpoint, edge.Low, sides);
        constraint.RestrictToEdge(_data.Vertex(edge.Low), _data.Vertex(edge.High));
        return constraint;
    }

    /// <summary>
    /// The planes in which a vertex may slide without changing any outline, or null if it must stay where it is.
    /// </summary>
    public SurfaceConstraint? SlidingPlanes(int vertex)
    {
        var sides = SidesAt(vertex);
        foreach (var side in sides)
        {
            if (PinsItsVertices(side) || sides.Exists(other => RegionEndsBetween(vertex, side, other)))
            {
                return null;
            }
        }

        return Constrain(vertex, sides);
    }

    /// <summary>
    /// Keeps a point on all the sides, which share the vertex. Interfaces that only graze a shape give way.
    /// </summary>
    private SurfaceConstraint ConstraintFor(Point point, int vertex, List<int> sides)
    {
        var all = Constrain(vertex, sides);
        var essentialSides = sides.FindAll(side => IsCurved(side) || _topology.IsOnBoundary(side));
        if (essentialSides.Count == sides.Count)
        {
            return all;
        }

        var essential = Constrain(vertex, essentialSides);
        return (all.Project(point) - point).Length <= MostDetour * (essential.Project(point) - point).Length
            ? all
            : essential;
    }

    private SurfaceConstraint Constrain(int vertex, List<int> sides)
    {
        var constraint = new SurfaceConstraint(_data.Vertex(vertex));
        foreach (var side in sides)
        {
            if (_sideShapes.TryGetValue(side, out var shape))
            {
                constraint.AddShape(shape);
            }
            else if (IsFlat(side))
            {
                constraint.AddPlane(_data.SideNormal(side));
            }
        }

        return constraint;
    }

    /// <summary>The first side of each facet of the outlines that has the vertex.</summary>
    private List<int> SidesAt(int vertex)
    {
        var sides = new List<int>();
        foreach (var cell in _topology.VertexCells[vertex])
        {
            for (var side = cell * _data.Corners; side < (cell + 1) * _data.Corners; side++)
            {
                if (_data.VertexOpposite(side) != vertex && _topology.FirstSide(side) == side && IsOutline(side))
                {
                    sides.Add(side);
                }
            }
        }

        return sides;
    }

    private bool HasVertex(int side, int vertex) =>
        _data.Cell(_data.CellOf(side)).Contains(vertex) && _data.VertexOpposite(side) != vertex;

    private bool IsCurved(int side) => _sideShapes.ContainsKey(side);

    private bool IsFlat(int side) =>
        _data
            .SideDisplacements(side)
            .All(control =>
                Math.Abs(control.Dot(_data.SideNormal(side))) <= FlatWithin * _data.Diameter(_data.CellOf(side))
            );

    public bool IsOutline(int side) =>
        _topology.IsOnBoundary(side)
        || IsCurved(side)
        || DividesCellRegions(side)
        || Array.Exists(_data.FacetGroups, group => group.Contains(side));

    private bool DividesCellRegions(int interiorSide)
    {
        var cell = _data.CellOf(interiorSide);
        var neighbour = _data.CellOf(_topology.Twin(interiorSide));
        return Array.Exists(_data.CellGroups, group => group.Contains(cell) != group.Contains(neighbour));
    }

    /// <summary>
    /// Sliding would take a vertex off its shape or away from its periodic partner. An interior facet region that
    /// encloses no cell region may end at any vertex, and sliding would move that end.
    /// </summary>
    private bool PinsItsVertices(int side)
    {
        var enclosesNothing = !_topology.IsOnBoundary(side) && !DividesCellRegions(side);
        var isCurvedByFile = _data.SideDisplacements(side).Any(control => control != default);
        return IsCurved(side) || isCurvedByFile || _seamSides.Contains(side) || enclosesNothing;
    }

    /// <summary>Whether two sides at a vertex lie in one plane, and only one of them is in some facet region.</summary>
    private bool RegionEndsBetween(int vertex, int side, int other) =>
        Constrain(vertex, [side, other]).PlaneCount == 1
        && Array.Exists(_data.FacetGroups, group => group.Contains(side) != group.Contains(other));
}
