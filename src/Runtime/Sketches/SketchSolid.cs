using FormCompiler.Sketches;

namespace FormCompiler;

/// <summary>
/// A sketch that was extruded or revolved. The names of its edges and areas become those of faces and volumes.
/// </summary>
public sealed class SketchSolid
{
    private readonly Drawing _section;
    private readonly ISweep _sweep;

    internal SketchSolid(Drawing section, ISweep sweep)
    {
        _section = section;
        _sweep = sweep;
    }

    /// <summary>Layers of tetrahedra over the sketch's triangles, which know the exact surfaces.</summary>
    /// <param name="size">
    /// The most that a triangle's edge and a layer's thickness may be. Without it, the mesh is a coarse start for an
    /// adaptive run.
    /// </param>
    /// <exception cref="InvalidOperationException">The sketch has a detail that is lost in round-off.</exception>
    public Mesh ToMesh(double? size = null) => SketchMeshes.OfSolid(TriangleMesher.Mesh(_section, size), _sweep, size);
}
