using FormCompiler.Elements;

namespace FormCompiler.Meshes;

/// <summary>The point of a straight cell that is closest to a given point.</summary>
internal static class ClosestPoint
{
    /// <summary>
    /// The closest point lies on a facet that faces the given one. If none does, the given point is inside and is its
    /// own answer.
    /// </summary>
    public static Point InCell(MeshData data, int cell, Point point)
    {
        var straight = data.Straight(cell);
        Point? closest = null;
        for (var facet = 0; facet <= data.Dimension; facet++)
        {
            var facesPoint = straight.Barycentric(ReferenceCell.VertexOpposite(data.Dimension, facet), point) < 0;
            if (facesPoint)
            {
                var onFacet = OnSide(data, cell * data.Corners + facet, point);
                closest = closest is { } earlier ? Nearer(point, earlier, onFacet) : onFacet;
            }
        }

        return closest ?? point;
    }

    private static Point OnSide(MeshData data, int side, Point point)
    {
        Point Corner(int k) => data.Vertex(data.SideVertex(side, k));

        return data.Dimension switch
        {
            1 => Corner(0),
            2 => OnSegment(point, Corner(0), Corner(1)),
            _ => OnTriangle(point, Corner(0), Corner(1), Corner(2)),
        };
    }

    private static Point OnSegment(Point point, Point a, Point b)
    {
        var edge = b - a;
        var share = (point - a).Dot(edge) / edge.Dot(edge);
        return a + Math.Clamp(share, 0, 1) * edge;
    }

    private static Point OnTriangle(Point point, Point a, Point b, Point c)
    {
        var normal = (b - a).Cross(c - a).Unit;
        bool IsLeftOf(Point from, Point to) => (to - from).Cross(point - from).Dot(normal) >= 0;

        if (IsLeftOf(a, b) && IsLeftOf(b, c) && IsLeftOf(c, a))
        {
            return a + (point - a).Across(normal);
        }

        var onOtherEdges = Nearer(point, OnSegment(point, b, c), OnSegment(point, a, c));
        return Nearer(point, OnSegment(point, a, b), onOtherEdges);
    }

    private static Point Nearer(Point point, Point a, Point b) => (a - point).Length <= (b - point).Length ? a : b;
}
