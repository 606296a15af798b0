using System.Runtime.CompilerServices;
using FormCompiler.Algebra;

namespace FormCompiler.LinearSolvers.Ordering;

/// <summary>
/// The graph of a matrix's coupled rows, in which consecutive rows with the same pattern are one node.
/// </summary>
internal sealed class NodeGraph
{
    public NodeGraph(SparseMatrix matrix, bool[] isCoupled)
    {
        Rows = new int[matrix.RowCount];
        RowStarts = new int[matrix.RowCount + 1];
        var nodeOfRow = new int[matrix.RowCount];
        Count = GroupRows(matrix, isCoupled, nodeOfRow, out var edgeBound);
        Weights = new int[Count];
        Starts = new int[Count + 1];
        Neighbours = Pages.Uninitialised<int>(edgeBound);
        Connect(matrix, nodeOfRow);
    }

    public int Count { get; }

    /// <summary>The rows of node n are Rows[RowStarts[n]..RowStarts[n + 1]].</summary>
    public int[] Rows { get; }

    public int[] RowStarts { get; }

    /// <summary>The number of rows in each node.</summary>
    public int[] Weights { get; }

    /// <summary>The neighbours of node n are Neighbours[Starts[n]..Starts[n + 1]].</summary>
    public int[] Neighbours { get; }

    public int[] Starts { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Around(int node) => new(Neighbours, Starts[node], Starts[node + 1] - Starts[node]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> RowsOf(int node) => new(Rows, RowStarts[node], Weights[node]);

    /// <summary>Whether the node touches much of the mesh, as a global unknown does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsDense(int node)
    {
        long degree = Starts[node + 1] - Starts[node];
        var isTenTimesTheMean = degree * Count > 10L * Starts[Count];
        var isTwiceTheRootOfCount = degree * degree > 4L * Count;
        return isTenTimesTheMean && isTwiceTheRootOfCount;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int GroupRows(SparseMatrix matrix, bool[] isCoupled, int[] nodeOfRow, out int edgeBound)
    {
        var nodes = 0;
        var rows = 0;
        ReadOnlySpan<int> last = default;
        edgeBound = 0;
        for (var row = 0; row < nodeOfRow.Length; row++)
        {
            nodeOfRow[row] = -1;
            if (!isCoupled[row])
            {
                continue;
            }

            var pattern = new ReadOnlySpan<int>(
                matrix.Columns,
                matrix.RowStarts[row],
                matrix.RowStarts[row + 1] - matrix.RowStarts[row]
            );
            if (pattern.Length != last.Length || pattern[0] != last[0] || !pattern.SequenceEqual(last))
            {
                RowStarts[nodes++] = rows;
                edgeBound += pattern.Length;
                last = pattern;
            }

            nodeOfRow[row] = nodes - 1;
            Rows[rows++] = row;
        }

        RowStarts[nodes] = rows;
        return nodes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Connect(SparseMatrix matrix, int[] nodeOfRow)
    {
        var edges = 0;
        for (var node = 0; node < Count; node++)
        {
            var row = Rows[RowStarts[node]];
            var last = -1;
            for (var entry = matrix.RowStarts[row]; entry < matrix.RowStarts[row + 1]; entry++)
            {
                var other = nodeOfRow[matrix.Columns[entry]];
                if (other > last && other != node)
                {
                    Neighbours[edges++] = other;
                    last = other;
                }
            }

            Starts[node + 1] = edges;
            Weights[node] = RowStarts[node + 1] - RowStarts[node];
        }
    }
}
