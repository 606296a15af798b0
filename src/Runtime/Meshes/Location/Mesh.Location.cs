using FormCompiler.Algebra;
using FormCompiler.Meshes;

namespace FormCompiler;

// Questions about where cells are. The search tree behind them is built when the first one needs it.
public sealed partial class Mesh
{
    /// <summary>About each cell's share of the volume.</summary>
    internal double[] VolumeShares()
    {
        double[] shares = [.. Enumerable.Range(0, CellCount).Select(cell => MapOf(cell).RoughVolume)];
        Vectors.Multiply(shares, 1 / Summation.Of(shares));
        return shares;
    }

    /// <summary>
    /// An order of the cells in which runs of a few hundred are compact in space, or null if their own order is one.
    /// </summary>
    internal int[]? SpatialOrder => _spatialOrder.Value;

    /// <inheritdoc cref="PointLocator.TryLocate"/>
    internal bool TryLocate(Point point, ref int cell, Span<double> reference) =>
        _locator.Value.TryLocate(point, ref cell, reference);

    /// <inheritdoc cref="PointLocator.Nearest"/>
    internal int Nearest(Point point, Span<double> reference) => _locator.Value.Nearest(point, reference);

    /// <inheritdoc cref="PointLocator.CellsAt"/>
    internal int[] CellsAt(Point point) => _locator.Value.CellsAt(point);
}
