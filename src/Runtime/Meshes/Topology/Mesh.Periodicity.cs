using FormCompiler.Meshes;

namespace FormCompiler;

// Joining parts of the boundary to each other.
public sealed partial class Mesh
{
    internal bool IsPeriodic => Topology.IsPeriodic;

    /// <summary>
    /// Joins two parts of the boundary, so that every field is periodic across them. The facets of one must be a
    /// translate of those of the other. Call it once for each periodic direction.
    /// </summary>
    /// <exception cref="ArgumentException">The mesh lacks a region, or their facets do not match.</exception>
    public Mesh WithPeriodicBoundary(Region a, Region b)
    {
        var joined = Data with { Seam = [.. Data.Seam, .. SeamMatching.Pair(this, a, b)] };
        if (PeriodicVertices.AnyCellMeetsItself(joined))
        {
            var note = $"The mesh was refined once, because single cells reached from {a} to {b}.";
            return WithNote(note).Refine().WithPeriodicBoundary(a, b);
        }

        return new Mesh(PeriodicVertices.Align(joined));
    }
}
