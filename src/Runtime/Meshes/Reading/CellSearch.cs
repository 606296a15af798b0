namespace FormCompiler.Meshes.Reading;

/// <summary>
/// Finds a cell or a side by its vertices. A vertex may be −1, for a node that is not in the mesh; then nothing is
/// found.
/// </summary>
internal readonly struct CellSearch(MeshData data, Topology topology)
{
    /// <summary>The first cell that has all the vertices, or −1. They must be distinct to be found.</summary>
    public int FindCell(ReadOnlySpan<int> vertices)
    {
        if (vertices.Contains(-1))
        {
            return -1;
        }

        // The cell lies around each of its vertices, so the one with the fewest cells is searched.
        var candidates = topology.VertexCells[vertices[0]];
        for (var corner = 1; corner < vertices.Length; corner++)
        {
            if (vertices[..corner].Contains(vertices[corner]))
            {
                return -1;
            }

            var around = topology.VertexCells[vertices[corner]];
            if (around.Length < candidates.Length)
            {
                candidates = around;
            }
        }

        foreach (var cell in candidates)
        {
            if (!vertices.ContainsAnyExcept(data.Cell(cell)))
            {
                return cell;
            }
        }

        return -1;
    }

    /// <summary>The first side that has exactly these vertices, or −1.</summary>
    public int FindSide(ReadOnlySpan<int> vertices)
    {
        var cell = FindCell(vertices);
        if (cell < 0)
        {
            return -1;
        }

        var corners = data.Cell(cell);
        var opposite = corners[corners.IndexOfAnyExcept(vertices)];
        return data.SideOpposite(cell, opposite);
    }
}
