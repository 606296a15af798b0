namespace FormCompiler.Output.Pictures;

/// <summary>
/// A picture in no particular format, as marks that are painted in order. It begins as a heading, and grows downward as
/// parts are added. Lengths are CSS pixels, and positions count from the top left corner.
/// </summary>
internal sealed class Figure
{
    /// <summary>Raster pixels for each unit of length.</summary>
    public const int Density = 2;

    public const double Margin = 16;
    public const double HeadingHeight = 62;
    public const double TextSize = 12;

    private const double TitleSize = 16;
    private const double TitleBaseline = 24;
    private const double SubtitleBaseline = 43;

    private readonly List<Mark> _marks = [];

    public Figure(double width, string title, string subtitle, int subtitleColour = Colours.MutedInk)
    {
        Width = Math.Ceiling(width);
        Title = title;
        AddHeadingLine(title, TitleBaseline, Colours.Ink, TitleSize);
        AddHeadingLine(subtitle, SubtitleBaseline, subtitleColour, TextSize);
    }

    public double Width { get; }

    /// <summary>Where the next part begins. Whoever adds a part moves this below it.</summary>
    public double Height { get; set; } = HeadingHeight;

    public string Title { get; }

    public IReadOnlyList<Mark> Marks => _marks;

    /// <summary>Chooses the format by the extension, so that a wrong one is refused before any drawing.</summary>
    public static void Save(string path, Func<Figure> draw)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        switch (Path.GetExtension(path).ToUpperInvariant())
        {
            case ".PNG":
                AtomicFile.Write(path, stream => Png.Write(FigurePainter.Paint(draw()), stream));
                break;
            case ".SVG":
                AtomicFile.WriteText(path, writer => Svg.Write(draw(), writer));
                break;
            default:
                throw new ArgumentException(
                    $"Cannot tell the format of the picture {path}. End its name with .png or .svg.",
                    nameof(path)
                );
        }
    }

    public void Add(Mark mark) => _marks.Add(mark);

    private void AddHeadingLine(string text, double baseline, int colour, double size)
    {
        var shortened = StrokeFont.Shorten(text, size, room: Width - 2 * Margin);
        Add(new Label(new Point(Margin, baseline), shortened, Anchor.Start, colour, size));
    }
}
