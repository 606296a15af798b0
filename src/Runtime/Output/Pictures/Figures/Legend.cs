namespace FormCompiler.Output.Pictures;

/// <summary>A name, and the colour and thickness of the swatch before it.</summary>
internal sealed record LegendEntry(string Name, int Colour, double Thickness);

/// <summary>Says what the colours of a figure stand for, in as many rows as the entries need.</summary>
internal static class Legend
{
    private const double RowHeight = 20;
    private const double SwatchWidth = 18;
    private const double SwatchAndGapWidth = 26;
    private const double EntryGap = 20;

    /// <summary>Adds the legend below what the figure holds.</summary>
    public static void DrawOn(Figure figure, IEnumerable<LegendEntry> entries)
    {
        var right = figure.Width - Figure.Margin;
        var longestText = right - Figure.Margin - SwatchAndGapWidth;

        // Beginning at the end of a row makes the first entry open a new one.
        var x = right;
        foreach (var entry in entries)
        {
            var text = StrokeFont.Shorten(entry.Name, Figure.TextSize, longestText);
            var width = SwatchAndGapWidth + StrokeFont.Width(text, Figure.TextSize);
            if (x + width > right)
            {
                x = Figure.Margin;
                figure.Height += RowHeight;
            }

            var baseline = figure.Height - RowHeight / 2;
            var swatchTop = baseline - 4 - entry.Thickness / 2;
            figure.Add(new Box(new Point(x, swatchTop), SwatchWidth, entry.Thickness, entry.Colour));
            figure.Add(new Label(new Point(x + (SwatchAndGapWidth - 1), baseline), text, Anchor.Start, Colours.Ink));
            x += width + EntryGap;
        }
    }
}
