using FormCompiler.Kernels;

namespace FormCompiler.Solvers;

/// <summary>
/// One cell or facet of a <see cref="Landscape"/>: its heights on a grid, and the highest point known in it.
/// </summary>
internal sealed class Plot
{
    private readonly int _highestNode;

    // Null while no point is known to be above the grid's.
    private Summit? _summit;

    public Plot(int cell, SampleGrid grid, ReadOnlyMemory<double> heights)
    {
        Cell = cell;
        Grid = grid;
        Heights = heights;
        _highestNode = IndexOfHighest(heights.Span);
        Lowest = HighestOnGrid;
        foreach (var height in heights.Span)
        {
            Lowest = Math.Min(Lowest, height);
        }
    }

    public int Cell { get; }

    public SampleGrid Grid { get; }

    public ReadOnlyMemory<double> Heights { get; }

    public double HighestOnGrid => Heights.Span[_highestNode];

    public double Lowest { get; }

    public double Height => _summit?.Height ?? HighestOnGrid;

    public double Relief => Height - Lowest;

    public Summit Summit => _summit ?? new Summit(new CellPoint(Cell, Grid.Node(_highestNode)), HighestOnGrid);

    public static int IndexOfHighest(ReadOnlySpan<double> heights)
    {
        var highest = 0;
        for (var index = 1; index < heights.Length; index++)
        {
            highest = heights[index] > heights[highest] ? index : highest;
        }

        return highest;
    }

    /// <summary>A height that the field is not expected to exceed here.</summary>
    public double Ceiling() => Grid.Ceiling(Heights.Span) + (Height - HighestOnGrid);

    public void Offer(Summit found) => _summit = found.Height > Height ? found : _summit;
}
