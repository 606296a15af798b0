namespace FormCompiler.Meshes;

/// <summary>
/// Finds the vertices that a periodic seam identifies, and numbers them so that both sides of a pair list theirs in
/// the same order. The two cells then see their facet in one orientation, as any other neighbours do.
/// </summary>
internal static class PeriodicVertices
{
    /// <summary>Whether the seam identifies two vertices of one cell, as it does in a mesh one cell across.</summary>
    public static bool AnyCellMeetsItself(MeshData data)
    {
        var (classes, _) = Classify(data);
        bool MeetsItself(int[] cell) => cell.DistinctBy(vertex => classes[vertex]).Count() < cell.Length;

        return data.Cells.Chunk(data.Corners).Any(MeetsItself);
    }

    /// <summary>
    /// Renumbers the vertices so that those which the seam identifies are consecutive. The cells keep their numbers.
    /// </summary>
    public static MeshData Align(MeshData data)
    {
        var (classes, classCount) = Classify(data);
        var oldVertices = Adjacency.Invert(classes, width: 1, classCount).Items;
        var newVertices = new int[oldVertices.Length];
        for (var vertex = 0; vertex < oldVertices.Length; vertex++)
        {
            newVertices[oldVertices[vertex]] = vertex;
        }

        var cells = Array.ConvertAll(data.Cells, vertex => newVertices[vertex]);
        for (var start = 0; start < cells.Length; start += data.Corners)
        {
            MeshData.Sort(cells.AsSpan(start, data.Corners));
        }

        var aligned = new MeshData(data.Dimension, new double[data.Coordinates.Length], cells);
        for (var vertex = 0; vertex < oldVertices.Length; vertex++)
        {
            aligned.SetVertex(vertex, data.Vertex(oldVertices[vertex]));
        }

        // Sorting a cell's vertices permutes its local facets too.
        int NewSide(int side) => aligned.SideOpposite(data.CellOf(side), newVertices[data.VertexOpposite(side)]);
        int[] NewSides(int[] sides) => Groups.Ascending(Array.ConvertAll(sides, NewSide));

        var withRegions = VertexGroups
            .Renumbered(aligned, data, newVertices)
            .Inherit(data, mapCells: members => members, mapSides: NewSides);
        int[] OldCorners(int cell) =>
            Array.ConvertAll(aligned.Cell(cell).ToArray(), vertex => data.Cell(cell).IndexOf(oldVertices[vertex]));
        return withRegions with
        {
            Seam = Array.ConvertAll(data.Seam, NewSide),
            Maps = data.Maps?.Reordered(OldCorners),
        };
    }

    /// <summary>
    /// The class of each vertex. Partners are found by position, since their numbers do not match before they are
    /// aligned.
    /// </summary>
    private static (int[] Classes, int Count) Classify(MeshData data)
    {
        var sets = new DisjointSets(data.VertexCount);
        foreach (var (side, image) in data.SeamPairs())
        {
            var shift = data.SideCentroid(image) - data.SideCentroid(side);
            foreach (var vertex in data.SideVertices(side))
            {
                sets.Join(vertex, SeamMatching.Partner(data, vertex, image, shift));
            }
        }

        return sets.Number();
    }
}
