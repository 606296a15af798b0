using System.Runtime.CompilerServices;

namespace FormCompiler.Adaptivity;

/// <summary>
/// Cells counted by the size of their errors, to predict what refining them can do. A cell that is divided into n keeps
/// n⁻ᵃ of its error, where a is the rate of convergence in the number of cells.
/// </summary>
internal sealed class ErrorHistogram
{
    // Each bin holds errors half as large as the one before. The last takes all that are smaller still.
    private const int BinCount = 100;

    // The search for the error at which refining stops takes steps of this factor.
    private const double SearchStep = 0.9;

    private readonly double[] _counts = new double[BinCount];
    private readonly double[] _sums = new double[BinCount];
    private readonly double _largest;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ErrorHistogram(double[] errors)
    {
        foreach (var error in errors)
        {
            _largest = Math.Max(_largest, error);
        }

        foreach (var error in errors)
        {
            var bin = error > 0 ? Math.Min(BinCount - 1, Math.ILogB(_largest) - Math.ILogB(error)) : BinCount - 1;
            _counts[bin]++;
            _sums[bin] += error;
        }
    }

    /// <summary>
    /// The error that as many cells would have if they were spread in the best way. The few cells at a corner, which
    /// are cheap to refine, count for little in it.
    /// </summary>
    public double BulkError(double rate)
    {
        var total = 0.0;
        for (var bin = 0; bin < BinCount; bin++)
        {
            total += _counts[bin] > 0 ? _counts[bin] * Math.Pow(_sums[bin] / _counts[bin], 1 / (1 + rate)) : 0;
        }

        return Math.Pow(total, 1 + rate) / Math.Pow(_counts.Sum(), rate);
    }

    /// <summary>
    /// The fewest cells whose errors sum to a target: each cell is divided until its parts have one error.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double CellsFor(double target, double rate)
    {
        for (var errorOfPart = _largest; ; errorOfPart *= SearchStep)
        {
            var cells = 0.0;
            var error = 0.0;
            for (var bin = 0; bin < BinCount; bin++)
            {
                var mean = _counts[bin] > 0 ? _sums[bin] / _counts[bin] : 0;
                var parts = mean > errorOfPart ? Math.Pow(mean / errorOfPart, 1 / (1 + rate)) : 1;
                cells += _counts[bin] * parts;
                error += _counts[bin] * parts * Math.Min(mean, errorOfPart);
            }

            if (!(error > target))
            {
                return cells;
            }
        }
    }
}
