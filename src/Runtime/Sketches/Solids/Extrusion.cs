namespace FormCompiler.Sketches;

/// <summary>The motion along z, from 0 to a height.</summary>
internal sealed class Extrusion(double height) : ISweep
{
    /// <summary>Without a size, a very long bar gets so many layers of long cells.</summary>
    private const int MostLayersUnasked = 64;

    /// <summary>The shapes of the curved edges, which serve in the plane too.</summary>
    public static IEnumerable<(SketchEdge Edge, Shape Shape)> CurvesOf(Drawing drawing) =>
        drawing.Edges.Where(edge => !edge.IsStraight).Select(edge => (edge, Shape.Extruded(edge.Curve)));

    public bool IsClosed => false;

    // A layer is as thick as the triangle at a typical place is long.
    public double LayerCount(PlaneMesh section, double? size)
    {
        var sizes = section.Triangles.ConvertAll(triangle => section.SizeOf(triangle.Corners));
        var typical =
            sizes.Sum(own => own.Length * own.Length * own.Height) / sizes.Sum(own => own.Length * own.Height);
        var unasked = Math.Clamp(Math.Round(height / typical), 1, MostLayersUnasked);
        return size is { } given ? Math.Max(unasked, Math.Ceiling(height / given)) : unasked;
    }

    public Point Move(Point point, double share) => point with { Z = share * height };

    public bool Fixes(Point point) => false;

    public IEnumerable<(SketchEdge Edge, Shape Shape)> Surfaces(Drawing section) => CurvesOf(section);
}
