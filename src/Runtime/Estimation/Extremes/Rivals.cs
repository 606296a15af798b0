using System.Runtime.CompilerServices;
using FormCompiler.Kernels;
using FormCompiler.Solvers;

namespace FormCompiler.Estimation;

/// <summary>
/// Compares the landscape of u_h with that of a better solution, to see which places could yet turn out highest. Where
/// the two differ in shape, the mesh does not resolve the field, and a peak may rise far above both. So such a place
/// counts with that whole difference until it is small, or the place is far too low.
/// </summary>
internal sealed class Rivals
{
    // A place is too low if its gap to the top is more than each of these multiples: of the rise of its own top, of the
    // difference in shape, and of the whole difference. A field that jumps but stays finite differs and does not rise.
    private const double ReachOfRise = 30;
    private const double ReachOfShape = 3;
    private const double ReachOfDifference = 2;

    // Where only the geometry makes peaks, a singular one rises by a fair share of its height with each degree. A rise
    // below this share counts for less in proportion, down to the least reach.
    private const double RiseOfSingularity = 0.08;
    private const double LeastReachOfRise = 4;

    // The better solution errs by this share of the difference where that is small. The share grows by 1 with each
    // such part of the field's size by which the shapes differ, up to a limit.
    private const double LeastDoubt = 0.5;
    private const double PartOfSize = 0.02;
    private const double GreatestDoubt = 8;

    private readonly double _top;
    private readonly double _bottom;
    private readonly double _size;
    private readonly bool _hasNarrowLoads;

    /// <param name="own">The landscape of u_h.</param>
    /// <param name="better">That of the better solution.</param>
    /// <param name="cellCount">The number of the mesh's cells.</param>
    /// <param name="hasNarrowLoads">
    /// Whether the problem may have loads or coefficients that are narrower than a cell.
    /// </param>
    public Rivals(Landscape own, Landscape better, int cellCount, bool hasNarrowLoads)
    {
        _hasNarrowLoads = hasNarrowLoads;
        _bottom = better.Plots.Min(plot => plot.Lowest);
        _top = better.Top.Height;
        _size = Math.Max(Math.Abs(_top), _top - _bottom);
        Threats = new double[cellCount];
        WorstSpot = better.Top.Spot;
        foreach (var (coarse, fine) in own.Plots.Zip(better.Plots))
        {
            Add(coarse, fine);
        }
    }

    /// <summary>How far the better solution's top may be from the true one.</summary>
    public double Uncertainty { get; private set; }

    /// <summary>The place that sets it.</summary>
    public CellPoint WorstSpot { get; private set; }

    /// <summary>For each cell, the part of its own uncertainty that refining that cell removes.</summary>
    public double[] Threats { get; }

    private double ReachOf(double rise, double height)
    {
        var singularity = _hasNarrowLoads ? 1 : rise / (RiseOfSingularity * (height - _bottom));
        return rise * Math.Clamp(ReachOfRise * singularity, LeastReachOfRise, ReachOfRise);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(Plot coarse, Plot fine)
    {
        var own = coarse.Heights.Span;
        var better = fine.Heights.Span;
        var least = double.PositiveInfinity;
        var greatest = double.NegativeInfinity;
        for (var node = 0; node < own.Length; node++)
        {
            least = Math.Min(least, better[node] - own[node]);
            greatest = Math.Max(greatest, better[node] - own[node]);
        }

        var ofShape = own.Length > 1 ? greatest - least : Math.Abs(greatest);
        var doubt = ofShape > 0 ? Math.Min(LeastDoubt + ofShape / 2 / (PartOfSize * _size), GreatestDoubt) : LeastDoubt;

        // The nodes count as much higher as a point between them is known to be.
        var lift = fine.Height - fine.HighestOnGrid;
        var rise = Math.Min(fine.HighestOnGrid - coarse.HighestOnGrid, ofShape);
        var reachOfCell = Math.Max(rise > 0 ? ReachOf(rise, fine.Height) : 0, ReachOfShape * ofShape);
        for (var node = 0; node < own.Length; node++)
        {
            var difference = Math.Abs(better[node] - own[node]);
            var gap = _top - Math.Max(better[node] + lift, own[node]);
            var reach = Math.Max(reachOfCell, ReachOfDifference * difference);
            var uncertainty = Math.Min(doubt * difference, reach - gap);
            Threats[fine.Cell] = Math.Max(Threats[fine.Cell], Math.Min(uncertainty, doubt * ofShape));
            if (uncertainty > Uncertainty)
            {
                Uncertainty = uncertainty;
                WorstSpot = new CellPoint(fine.Cell, fine.Grid.Node(node));
            }
        }
    }
}
