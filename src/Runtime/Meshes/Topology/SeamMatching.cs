namespace FormCompiler.Meshes;

/// <summary>
/// Pairs each facet of one part of the boundary with its translate in another, to make a periodic seam.
/// </summary>
internal static class SeamMatching
{
    /// <summary>How far a vertex may be from its partner's translate, as a share of the cell's thickness.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>The error of a translated position, as a share of the translation.</summary>
    private const double RoundOff = 4 * PointArithmetic.Epsilon;

    /// <summary>The new rows of <see cref="MeshData.Seam"/>.</summary>
    public static List<int> Pair(Mesh mesh, Region a, Region b)
    {
        var sides = BoundarySides(mesh, a);
        var images = BoundarySides(mesh, b);
        if (sides.Length != images.Length)
        {
            throw Mismatch(a, b, $"one has {sides.Length} facets and the other {images.Length}");
        }

        if (sides.Intersect(images).Any())
        {
            throw Mismatch(a, b, $"they have facets in common");
        }

        var data = mesh.Data;
        var shift = Centre(data, images) - Centre(data, sides);
        var unpaired = images.ToHashSet();
        var seam = new List<int>();
        Span<double> reference = stackalloc double[data.Dimension];
        foreach (var side in sides)
        {
            var centroid = data.SideCentroid(side);
            var target = centroid + shift;
            var candidates = data.SidesOf(mesh.Nearest(target, reference)).Where(unpaired.Contains);
            var image = candidates.FirstOrDefault(other => IsTranslate(data, side, other, shift), Topology.NoSide);
            if (image == Topology.NoSide)
            {
                throw Mismatch(a, b, $"the facet at {centroid} has no counterpart at {target}");
            }

            unpaired.Remove(image);
            seam.AddRange(side, image);
        }

        return seam;
    }

    /// <summary>The vertex of the image that is nearest to the translate of a vertex.</summary>
    public static int Partner(MeshData data, int vertex, int image, Point shift)
    {
        var target = data.Vertex(vertex) + shift;
        return data.SideVertices(image).MinBy(other => (data.Vertex(other) - target).Length);
    }

    private static int[] BoundarySides(Mesh mesh, Region region)
    {
        var sides = mesh.SidesIn(region);
        if (sides.Length == 0 || !sides.All(mesh.Topology.IsOnBoundary))
        {
            throw new ArgumentException(
                $"{region} has facets that are inside the mesh or periodic already. "
                    + "Only parts of the boundary can be joined, each once."
            );
        }

        return sides;
    }

    private static Point Centre(MeshData data, int[] sides) => Bounds.Around(sides.Select(data.SideCentroid)).Centre;

    private static bool IsTranslate(MeshData data, int side, int image, Point shift)
    {
        var reach = Tolerance * data.Straight(data.CellOf(image)).Thickness + RoundOff * shift.Magnitude;
        bool HasPartner(int vertex)
        {
            var partner = data.Vertex(Partner(data, vertex, image, shift));
            return (partner - (data.Vertex(vertex) + shift)).Length <= reach;
        }

        var faceOppositeWays = data.SideNormal(side).Dot(data.SideNormal(image)) < 0;
        return faceOppositeWays && data.SideVertices(side).All(HasPartner);
    }

    private static ArgumentException Mismatch(Region a, Region b, FormattableString reason) =>
        new(
            $"{a} and {b} cannot be periodic: {FormattableString.Invariant(reason)}. "
                + "The facets of one must be a translate of the other's; "
                + "in Gmsh, use Periodic Curve or Periodic Surface."
        );
}
