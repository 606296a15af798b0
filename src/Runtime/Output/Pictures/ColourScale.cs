namespace FormCompiler.Output.Pictures;

/// <summary>Gives values their colours, in bands whose borders are contour lines.</summary>
internal sealed class ColourScale
{
    private const int Bands = 21;

    /// <summary>The share of the picture, at each end of the scale, that may be given up to keep a peak from taking all the colours.</summary>
    private const double Outliers = 0.005;

    /// <summary>The same for the low end of a logarithmic scale, which values that happen to be near zero would stretch.</summary>
    private const double NearZeros = 0.04;

    private static readonly int[] BandColours =
    [
        .. Enumerable.Range(0, Bands).Select(band => Colours.OnRamp(band / (Bands - 1.0))),
    ];

    private readonly Axis _axis;
    private readonly bool _cutsLow,
        _cutsHigh;

    /// <param name="least">Of the whole field.</param>
    /// <param name="greatest">Of the whole field.</param>
    /// <param name="seen">Values that are spread evenly over the picture.</param>
    /// <param name="isLogarithmic">Then zeros get the lowest colour.</param>
    public ColourScale(double least, double greatest, IEnumerable<double> seen, bool isLogarithmic)
    {
        double[] sorted = [.. seen.Where(value => !isLogarithmic || value > 0).DefaultIfEmpty(greatest).Order()];
        var (low, high) = (
            sorted[(int)((isLogarithmic ? NearZeros : Outliers) * sorted.Length)],
            sorted[^(1 + (int)(Outliers * sorted.Length))]
        );
        var spread = high - low > 1e-9 * (greatest - least) ? high - low : double.PositiveInfinity;
        (_cutsLow, _cutsHigh) = isLogarithmic
            ? (least < low, false)
            : (low - least > spread / 2, greatest - high > spread / 2);
        _axis = Axis.Around(
            [_cutsLow ? Math.Max(low, isLogarithmic ? 1e-8 * greatest : low) : least, _cutsHigh ? high : greatest],
            isLogarithmic,
            0
        );
    }

    // The nudge keeps round-off from speckling a constant that falls on a border.
    public int ColourOf(double value) =>
        BandColours[Math.Clamp((int)(Bands * _axis.Share(value) + 1e-6), 0, Bands - 1)];

    /// <summary>Adds the colour bar. A sign at an end says that values go beyond it.</summary>
    public Figure DrawOn(Figure figure)
    {
        const double Length = 20 * Bands;
        var (left, top) = (Math.Floor((figure.Width - Length) / 2), figure.Height + 2);
        figure.Marks.AddRange(
            BandColours.Select(
                (colour, band) => new Box(new(left + band * Length / Bands, top), Length / Bands, 12, colour)
            )
        );
        foreach (var (share, text) in _axis.TicksAlong(Length))
        {
            figure.Marks.Add(
                new Line([new(left + share * Length, top + 12.5), new(left + share * Length, top + 16)], Colours.Muted)
            );
            figure.Marks.Add(new Label(new(left + share * Length, top + 29), text, Anchor.Middle));
        }

        figure.Marks.Add(new Label(new(left - 4, top + 10), _cutsLow ? "<" : "", Anchor.End));
        figure.Marks.Add(new Label(new(left + Length + 4, top + 10), _cutsHigh ? ">" : "", Anchor.Start));
        figure.Height = top + 42;
        return figure;
    }
}
