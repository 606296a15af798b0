using FormCompiler.Meshes;

namespace FormCompiler;

// The true shapes that a mesh's facets approximate, and what the rest of the mesh needs to know of them.
public sealed partial class Mesh
{
    /// <summary>How many times larger the round-off is in a point that was projected onto a shape.</summary>
    private const double ProjectionRoundOff = 8;

    internal bool HasShapes => Data.Curves.Length > 0;

    internal ShapeEdges ShapeEdges => _shapeEdges.Value;

    /// <summary>
    /// Says that a facet region, on the boundary or inside, approximates a shape. Its cells are then curved to the
    /// order that the elements need, refinement puts its new vertices on the shape, and the error estimate covers the
    /// gap that remains.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The mesh lacks the region, or the region's vertices are not on the shape.
    /// </exception>
    public Mesh WithCurvedBoundary(Region region, Shape shape) =>
        new(CurveFitting.Attach(this, region, shape), Topology);

    /// <inheritdoc cref="CurvedSides.Encloses"/>
    internal bool IsWithinShapes(Point point, int nearestCell, Point nearestPoint, double slack) =>
        HasShapes && ShapeEdges.Sides.Encloses(point, nearestCell, nearestPoint, slack);

    /// <summary>The size of a coordinate that has as much round-off as a point projected onto the shapes.</summary>
    private double ProjectionMagnitude()
    {
        var magnitude = Bounds.Magnitude;
        foreach (var curve in Data.Curves)
        {
            magnitude = Math.Max(magnitude, curve.Shape.Magnitude);
        }

        return ProjectionRoundOff * magnitude;
    }
}
