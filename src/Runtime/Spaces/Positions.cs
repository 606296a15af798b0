namespace FormCompiler.Spaces;

internal static class Positions
{
    /// <summary>
    /// A reference point in a cell, measured from the nearest vertex. So a vertex, and a coordinate that an edge or a face keeps constant,
    /// come out exactly: a function such as √y or atan2(y, x) is never asked about y = −1e-17.
    /// </summary>
    public static Point Position(this Mesh mesh, int cell, ReadOnlySpan<double> reference)
    {
        Span<double> weights = stackalloc double[4];
        var nearest = 0;
        weights[0] = 1;
        for (var axis = 0; axis < reference.Length; axis++)
        {
            (weights[axis + 1], weights[0]) = (reference[axis], weights[0] - reference[axis]);
        }

        for (var vertex = 1; vertex <= reference.Length; vertex++)
        {
            nearest = weights[vertex] > weights[nearest] ? vertex : nearest;
        }

        var origin = mesh.Vertex(mesh.Cells[cell * (reference.Length + 1) + nearest]);
        var (x, y, z) = (0.0, 0.0, 0.0);
        for (var vertex = 0; vertex <= reference.Length; vertex++)
        {
            var (corner, weight) = (mesh.Vertex(mesh.Cells[cell * (reference.Length + 1) + vertex]), weights[vertex] < 1e-14 ? 0 : weights[vertex]);
            (x, y, z) = (x + weight * (corner.X - origin.X), y + weight * (corner.Y - origin.Y), z + weight * (corner.Z - origin.Z));
        }

        return new Point(origin.X + x, origin.Y + y, origin.Z + z);
    }
}
