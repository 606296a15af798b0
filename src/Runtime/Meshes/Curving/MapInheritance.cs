namespace FormCompiler.Meshes;

/// <summary>
/// Gives each child of a curved cell its part of the parent's map, so that refining changes no geometry.
/// </summary>
internal static class MapInheritance
{
    /// <summary>The children's maps. The new vertices, which were made on straight edges, are moved in place.</summary>
    public static CellMaps? Apply(MeshData coarse, MeshData fine, int[] parents, EdgeEnds[] origins)
    {
        if (coarse.Maps is not { Basis: var basis } maps)
        {
            return null;
        }

        var displacements = new Point[]?[fine.CellCount];
        for (var child = 0; child < parents.Length; child++)
        {
            var parent = parents[child];
            if (maps[parent] is not { } controls)
            {
                continue;
            }

            var vertices = fine.Cell(child).ToArray();
            int CornerOf(int vertex) => coarse.Cell(parent).IndexOf(vertex);
            var corners = Array.ConvertAll(vertices, vertex => new EdgeEnds(
                CornerOf(origins[vertex].Low),
                CornerOf(origins[vertex].High)
            ));
            if (Array.TrueForAll(corners, corner => corner.Low == corner.High))
            {
                displacements[child] = controls;
                continue;
            }

            // What the parent displaces the child's corners by goes to the vertices, and the rest stays a displacement.
            var restricted = BernsteinForms.Restricted(basis, controls, corners);
            Point[] shifts = [.. corners.Select((_, corner) => BernsteinForms.AtVertex(basis, restricted, corner))];
            foreach (var (corner, vertex) in vertices.Index())
            {
                fine.SetVertex(vertex, coarse.Midpoint(origins[vertex]) + shifts[corner]);
                for (var control = 0; control < restricted.Length; control++)
                {
                    restricted[control] -= (double)basis.Powers[control][corner] / basis.Order * shifts[corner];
                }
            }

            var roundOff = PointArithmetic.Epsilon * fine.Vertex(vertices[0]).Magnitude;
            displacements[child] = Array.Exists(restricted, control => control.Length > roundOff) ? restricted : null;
        }

        return CellMaps.Of(basis, displacements);
    }
}
