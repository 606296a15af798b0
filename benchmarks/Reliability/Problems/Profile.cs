using MathNet.Numerics.Integration;

namespace FormCompiler.Reliability;

/// <summary>A function on (0, 1), from which solutions, sources and weights are built.</summary>
/// <param name="Jet">The function with its first two derivatives.</param>
/// <param name="Breaks">The places inside where it is not smooth or changes quickly.</param>
internal sealed record Profile(Func<double, (double Value, double Slope, double Curvature)> Jet, params double[] Breaks)
{
    // Beyond these, a peak is taken as zero and a layer as constant, before the exponential underflows.
    private const double PeakCutoffInWidths = 25;
    private const double LayerCutoffInWidths = 200;

    // Panels shrink geometrically toward a break, until the smallest is as short as round-off: 0.7¹⁰⁰ is 3e-16.
    private const double PanelRatio = 0.7;
    private const int PanelsTowardBreak = 100;

    private static readonly GaussLegendreRule Rule = new(0, 1, 20);

    public static Profile One { get; } = new(_ => (1, 0, 0));

    public double this[double t] => Jet(t).Value;

    /// <summary>offset + sin(frequency t + phase).</summary>
    public static Profile Wave(double frequency, double phase, double offset = 0) =>
        new(t =>
        {
            var (sin, cos) = Math.SinCos(frequency * t + phase);
            return (offset + sin, frequency * cos, -frequency * frequency * sin);
        });

    /// <summary>exp(−s²), with s = (t − centre) / width.</summary>
    public static Profile Peak(double centre, double width) =>
        new(
            t =>
            {
                var s = (t - centre) / width;
                var value = Math.Abs(s) < PeakCutoffInWidths ? Math.Exp(-s * s) : 0;
                return (value, -2 * s * value / width, (4 * s * s - 2) * value / (width * width));
            },
            centre
        );

    /// <summary>Rises from 0 to 1 in a layer at t = 1.</summary>
    public static Profile Layer(double width) =>
        new(t =>
        {
            var value = Math.Exp(Math.Max(-LayerCutoffInWidths, (t - 1) / width));
            return (value, value / width, value / (width * width));
        });

    /// <summary>Rises from −1 to 1 around the centre.</summary>
    public static Profile Front(double centre, double width) =>
        new(
            t =>
            {
                var value = Math.Tanh((t - centre) / width);
                return (value, (1 - value * value) / width, -2 * value * (1 - value * value) / (width * width));
            },
            centre
        );

    /// <summary>Data whose derivatives nobody needs.</summary>
    public static Profile Of(Func<double, double> function, params double[] breaks) =>
        new(t => (function(t), double.NaN, double.NaN), breaks);

    public static Profile Smooth(Random random) =>
        Wave(frequency: random.Between(1, 7), phase: random.Between(0, 6), offset: random.Between(-0.5, 1.5));

    /// <summary>A step, a window, a cusp or a narrow peak.</summary>
    public static Profile Rough(Random random, double narrowest)
    {
        var at = random.JumpPosition();
        var windowWidth = random.LogBetween(0.02, 0.14);
        var cuspPower = random.Between(0.2, 1);
        var peakWidth = random.LogBetween(narrowest, 0.05);

        var step = Of(t => t < at ? 1 : 0, at);
        var window = Of(t => t > at && t < at + windowWidth ? 1 : 0, at, at + windowWidth);
        var cusp = Of(t => Math.Pow(Math.Abs(t - at), cuspPower), at);
        return random.OneOf(step, window, cusp, Peak(at, peakWidth));
    }

    /// <summary>The integral over (0, 1), by Gauss's rule on panels that shrink toward the ends and breaks.</summary>
    public static double Integral(Func<double, double> function, params double[] breaks)
    {
        var integral = 0.0;
        var ends = PanelEnds(breaks);
        foreach (var (start, end) in ends.Zip(ends.Skip(1)))
        {
            var mean = 0.0;
            for (var point = 0; point < Rule.Order; point++)
            {
                mean += Rule.GetWeight(point) * function(double.Lerp(start, end, Rule.GetAbscissa(point)));
            }

            integral += (end - start) * mean;
        }

        return integral;
    }

    /// <summary>The ends of the panels, ascending. Each smooth piece is graded from its middle outward.</summary>
    private static List<double> PanelEnds(double[] breaks)
    {
        double[] pieceEnds = [.. breaks.Append(0).Append(1).Distinct().Order()];
        var ends = new List<double>();
        foreach (var (start, end) in pieceEnds.Zip(pieceEnds.Skip(1)))
        {
            ends.Add(start);
            ends.Add(end);
            for (var panel = 0; panel < PanelsTowardBreak; panel++)
            {
                var share = 0.5 * Math.Pow(PanelRatio, panel);
                ends.Add(double.Lerp(start, end, share));
                ends.Add(double.Lerp(end, start, share));
            }
        }

        ends.Sort();
        return ends;
    }
}
