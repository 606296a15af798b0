using MathNet.Numerics.Integration;

namespace FormCompiler.Reliability;

/// <summary>A function on (0, 1) with two derivatives, and the places where it is not smooth or changes quickly.</summary>
internal sealed record Profile(Func<double, (double Value, double Slope, double Curvature)> Jet, params double[] Breaks)
{
    private static readonly GaussLegendreRule Rule = new(0, 1, 20);

    public static Profile One { get; } = new(_ => (1, 0, 0));

    public double this[double t] => Jet(t).Value;

    public static Profile Wave(double frequency, double phase, double offset = 0) =>
        new(t =>
        {
            var (sin, cos) = Math.SinCos(frequency * t + phase);
            return (offset + sin, frequency * cos, -frequency * frequency * sin);
        });

    public static Profile Peak(double centre, double width) =>
        new(
            t =>
            {
                var s = (t - centre) / width;
                var value = Math.Abs(s) < 25 ? Math.Exp(-s * s) : 0;
                return (value, -2 * s * value / width, (4 * s * s - 2) * value / (width * width));
            },
            centre
        );

    /// <summary>Rises from 0 to 1 in a layer at t = 1.</summary>
    public static Profile Layer(double width) =>
        new(t =>
            Math.Exp(Math.Max(-200, (t - 1) / width)) is var value
                ? (value, value / width, value / (width * width))
                : default
        );

    public static Profile Front(double centre, double width) =>
        new(
            t =>
                Math.Tanh((t - centre) / width) is var value
                    ? (value, (1 - value * value) / width, -2 * value * (1 - value * value) / (width * width))
                    : default,
            centre
        );

    /// <summary>Data whose derivatives nobody needs.</summary>
    public static Profile Of(Func<double, double> function, params double[] breaks) =>
        new(t => (function(t), double.NaN, double.NaN), breaks);

    public static Profile Smooth(Random random) =>
        Wave(random.Between(1, 7), random.Between(0, 6), random.Between(-0.5, 1.5));

    /// <summary>A step, a window, a cusp or a narrow peak.</summary>
    public static Profile Rough(Random random, double narrowest)
    {
        var (at, width, power) = (random.JumpPosition(), random.LogBetween(0.02, 0.14), random.Between(0.2, 1));
        return random.OneOf(
            Of(t => t < at ? 1 : 0, at),
            Of(t => t > at && t < at + width ? 1 : 0, at, at + width),
            Of(t => Math.Pow(Math.Abs(t - at), power), at),
            Peak(at, random.LogBetween(narrowest, 0.05))
        );
    }

    /// <summary>The integral over (0, 1), on panels that shrink toward the ends and the breaks.</summary>
    public static double Integral(Func<double, double> function, params double[] breaks)
    {
        double[] ends = [.. breaks.Append(0).Append(1).Distinct().Order()];
        var shares = Enumerable.Range(0, 100).Select(step => 0.5 * Math.Pow(0.7, step)).Append(0).ToArray();
        double[] panels =
        [
            .. ends.Zip(ends.Skip(1))
                .SelectMany(piece =>
                    shares.SelectMany(share =>
                        new[]
                        {
                            double.Lerp(piece.First, piece.Second, share),
                            double.Lerp(piece.Second, piece.First, share),
                        }
                    )
                )
                .Order(),
        ];
        return panels
            .Zip(panels.Skip(1))
            .Sum(panel =>
                (panel.Second - panel.First)
                * Enumerable
                    .Range(0, Rule.Order)
                    .Sum(i => Rule.GetWeight(i) * function(double.Lerp(panel.First, panel.Second, Rule.GetAbscissa(i))))
            );
    }
}
