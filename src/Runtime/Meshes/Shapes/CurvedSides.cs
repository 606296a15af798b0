using System.Runtime.InteropServices;

namespace FormCompiler.Meshes;

/// <summary>The curved sides around each vertex of a mesh, for questions about the shapes near a cell.</summary>
internal sealed class CurvedSides
{
    /// <summary>
    /// The greatest distance of a point from the mesh, in gaps between mesh and shape. It exceeds 1 because the way to
    /// the point is not parallel to the way to the shape.
    /// </summary>
    private const double MostGaps = 2;

    /// <summary>Two directions agree if they are within 60° of each other.</summary>
    private const double LeastCosine = 0.5;

    private readonly MeshData _data;
    private readonly Topology _topology;
    private readonly Dictionary<int, List<(int Side, Shape Shape)>> _sidesAt = [];

    public CurvedSides(MeshData data, Topology unjoined)
    {
        _data = data;
        _topology = unjoined;
        foreach (var (shape, sides) in data.Curves)
        {
            foreach (var side in sides)
            {
                foreach (var vertex in data.SideVertices(side))
                {
                    ref var around = ref CollectionsMarshal.GetValueRefOrAddDefault(_sidesAt, vertex, out _);
                    around ??= [];
                    around.Add((side, shape));
                }
            }
        }
    }

    /// <summary>The vertices that lie on a shape.</summary>
    public IEnumerable<int> Vertices => _sidesAt.Keys;

    public bool HasBothEndsOnOneShape(EdgeEnds edge) =>
        _sidesAt.TryGetValue(edge.Low, out var atLow)
        && _sidesAt.TryGetValue(edge.High, out var atHigh)
        && atLow.Exists(low => atHigh.Exists(high => low.Shape.IsSameAs(high.Shape)));

    /// <summary>
    /// Whether a point outside the straight cells lies between them and a true shape, or at most the slack beyond it.
    /// The mesh's nearest point and its cell are given.
    /// </summary>
    public bool Encloses(Point point, int nearestCell, Point nearestPoint, double slack)
    {
        foreach (var vertex in _data.Cell(nearestCell))
        {
            if (!_sidesAt.TryGetValue(vertex, out var around))
            {
                continue;
            }

            foreach (var (side, shape) in around)
            {
                if (_topology.IsOnBoundary(side) && IsInGap(point, nearestPoint, side, shape, slack))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private bool IsInGap(Point point, Point nearestPoint, int side, Shape shape, double slack)
    {
        var toShape = shape.GapFrom(nearestPoint);
        var toPoint = point - nearestPoint;
        var isNear = toPoint.Length <= MostGaps * toShape.Length + slack;
        var isTowardShape = toPoint.Dot(toShape) > LeastCosine * toPoint.Length * toShape.Length;
        var isInFrontOfSide = toPoint.Dot(_data.SideNormal(side)) > LeastCosine * toPoint.Length;
        if (!(isNear && isTowardShape && isInFrontOfSide))
        {
            return false;
        }

        // Only now is the point known to be near the shape, which is all that a projection promises to handle.
        var depthBelowShape = shape.GapFrom(point).Dot(toShape.Unit);
        return depthBelowShape >= -slack;
    }
}
