using System.Runtime.CompilerServices;

namespace FormCompiler.Meshes;

/// <summary>Judges whether cells with nearby numbers are near in space, by how many vertices they share.</summary>
internal static class CellLocality
{
    /// <summary>How many consecutive cells are judged together.</summary>
    private const int RunLength = 256;

    /// <summary>
    /// Runs of cells in rows have about one vertex per cell, compact runs have fewer, and scattered ones up to four.
    /// </summary>
    private const double ScatteredVerticesPerCell = 1.25;

    /// <summary>Whether runs of consecutive cells are far from compact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool IsScattered(MeshData data)
    {
        if (data.CellCount <= RunLength)
        {
            return false;
        }

        var cells = data.Cells;
        var entriesPerRun = RunLength * data.Corners;

        // The last run in which each vertex was seen. Runs count from 1.
        var lastRuns = new int[data.VertexCount];
        var run = 0;
        var verticesOfRuns = 0;
        for (var start = 0; start < cells.Length; start += entriesPerRun)
        {
            run++;
            foreach (var vertex in cells.AsSpan(start, Math.Min(entriesPerRun, cells.Length - start)))
            {
                verticesOfRuns += lastRuns[vertex] == run ? 0 : 1;
                lastRuns[vertex] = run;
            }
        }

        return verticesOfRuns > ScatteredVerticesPerCell * data.CellCount;
    }
}
