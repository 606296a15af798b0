using static System.FormattableString;

namespace FormCompiler.Meshes.Reading;

/// <summary>
/// Finds parts of a mesh that touch or overlap but share no vertex, as solids that were meshed apart do.
/// </summary>
internal static class LooseParts
{
    /// <summary>A note on the first such place, or null if there is none.</summary>
    public static string? Note(Mesh mesh)
    {
        var (parts, count) = ConnectedParts.Of(mesh);
        if (count < 2)
        {
            return null;
        }

        var data = mesh.Data;
        foreach (var side in mesh.SidesIn(Region.Boundary))
        {
            var own = parts[data.CellOf(side)];
            foreach (var point in data.SideVertices(side).Select(data.Vertex).Append(data.SideCentroid(side)))
            {
                if (Array.Exists(mesh.CellsAt(point), cell => parts[cell] != own))
                {
                    var place = string.Join(
                        ", ",
                        Enumerable.Range(0, mesh.Dimension).Select(axis => Invariant($"{point[axis]:G6}"))
                    );
                    return Invariant(
                            $"Two of the mesh's {count} parts touch or overlap at ({place}) but are not joined. "
                        )
                        + "Nothing passes between them. "
                        + "To make them one body, mesh them together (in Gmsh, with BooleanFragments).";
                }
            }
        }

        return null;
    }
}
