using System.Runtime.CompilerServices;
using FormCompiler.Algebra;

namespace FormCompiler.LinearSolvers.Multigrid;

/// <summary>
/// Smoothed aggregation for a scalar unknown: P = (I − ω D⁻¹ F) T. The columns of T are 1 on an aggregate each,
/// F is A with its weak couplings moved to the diagonal, and D holds the absolute row sums of F.
/// </summary>
internal static class ScalarProlongation
{
    private const double StrengthThreshold = 0.15;
    private const double Dominance = 0.1;
    private const double Damping = 1.5;

    public static SparseMatrix Build(SystemMatrix matrix, Workers workers)
    {
        var aggregates = new Aggregates(matrix, StrengthThreshold, Dominance, workers);
        return RowWriter.Build(
            matrix.Size,
            aggregates.Count,
            matrix.Entries.RowStarts[^1],
            workers,
            (first, end, writer) => Smooth(matrix, aggregates, first, end, writer)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Smooth(SystemMatrix matrix, Aggregates aggregates, int first, int end, RowWriter writer)
    {
        var starts = matrix.Entries.RowStarts;
        var columns = matrix.Entries.Columns;
        var values = matrix.Entries.Values;
        var owners = aggregates.OfRow;
        for (var row = first; row < end; row++)
        {
            if (owners[row] >= 0)
            {
                double total = 0;
                double strong = 0;
                for (var entry = starts[row]; entry < starts[row + 1]; entry++)
                {
                    total += values[entry];
                    strong += values[entry] * (aggregates.IsStrong(row, entry) ? 1 : 0);
                }

                var step = -matrix.DiagonalSign * Damping / (Math.Abs(total - strong) + Math.Abs(strong));
                writer.Row.Add(owners[row], 1);
                for (var entry = starts[row]; entry < starts[row + 1]; entry++)
                {
                    // A weak coupling counts for the row's own aggregate. The choice is arithmetic, to spare a branch.
                    var owner = owners[row + ((columns[entry] - row) * (aggregates.IsStrong(row, entry) ? 1 : 0))];
                    if (owners[columns[entry]] >= 0)
                    {
                        writer.Row.Add(owner, step * values[entry]);
                    }
                }
            }

            writer.Finish(row);
        }
    }
}
