using FormCompiler.Meshes;

namespace FormCompiler.Sketches;

/// <summary>A motion of a sketch through space, which makes a solid of it.</summary>
internal interface ISweep
{
    /// <summary>Whether it ends where it began.</summary>
    bool IsClosed { get; }

    /// <summary>How many layers of prisms the triangles need, each no thicker than the size if there is one.</summary>
    double LayerCount(PlaneMesh section, double? size);

    /// <summary>Where a point is after a share of the motion.</summary>
    Point Move(Point point, double share);

    /// <summary>Whether a point stays where it is.</summary>
    bool Fixes(Point point);

    /// <summary>The surface that each edge sweeps, for those that need one.</summary>
    IEnumerable<(SketchEdge Edge, Shape Shape)> Surfaces(Drawing section);
}
