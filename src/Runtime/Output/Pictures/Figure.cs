namespace FormCompiler.Output.Pictures;

/// <summary>A picture as marks that are painted in order. Lengths are CSS pixels from the top left corner.</summary>
internal sealed class Figure
{
    /// <summary>Raster pixels for each unit of length.</summary>
    public const int Density = 2;

    public const double Margin = 16,
        HeadHeight = 62,
        TextSize = 12;

    public Figure(double width, string title, string subtitle, int subtitleColour = Colours.Muted)
    {
        (Width, Title) = (Math.Ceiling(width), title);
        Marks.Add(new Label(new(Margin, 24), Shortened(title, Width - 2 * Margin, 16), Anchor.Start, Colours.Ink, 16));
        Marks.Add(
            new Label(new(Margin, 43), Shortened(subtitle, Width - 2 * Margin, TextSize), Anchor.Start, subtitleColour)
        );
    }

    public double Width { get; }

    /// <summary>It grows as parts are added below.</summary>
    public double Height { get; set; } = HeadHeight;

    public string Title { get; }

    public List<Mark> Marks { get; } = [];

    /// <summary>Chooses the format by the extension, before any work is done.</summary>
    public static void Save(string path, Func<Figure> draw)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        switch (Path.GetExtension(path).ToUpperInvariant())
        {
            case ".PNG":
                AtomicFile.Write(path, stream => Png.Write(Painter.Paint(draw()), stream));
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

    /// <summary>Adds rows of coloured strokes with their names.</summary>
    public void AddLegend(IEnumerable<(string Name, int Colour, double Thickness)> entries)
    {
        var x = double.PositiveInfinity;
        foreach (var (name, colour, thickness) in entries)
        {
            var text = Shortened(name, Width - 2 * Margin - 26, TextSize);
            var width = 26 + StrokeFont.Width(text, TextSize);
            (x, Height) = x + width > Width - Margin ? (Margin, Height + 20) : (x, Height);
            Marks.Add(new Box(new(x, Height - 14 - thickness / 2), 18, thickness, colour));
            Marks.Add(new Label(new(x + 25, Height - 10), text, Anchor.Start, Colours.Ink));
            x += width + 20;
        }
    }

    private static string Shortened(string text, double room, double size)
    {
        var length = Math.Min(text.Length, 400);
        while (length > 0 && StrokeFont.Width(text[..length], size) > room)
        {
            length--;
        }

        return length == text.Length ? text : text[..Math.Max(0, length - 3)] + "...";
    }
}

internal enum Anchor
{
    Start,
    Middle,
    End,
}

internal abstract record Mark;

/// <summary>A polyline with round ends. One of a single point is a dot.</summary>
internal sealed record Line(Point[] Points, int Colour, double Thickness = 1) : Mark;

internal sealed record Box(Point Corner, double Width, double Height, int Colour) : Mark;

/// <summary>Text, placed by a point on its baseline.</summary>
internal sealed record Label(
    Point Position,
    string Text,
    Anchor Anchor,
    int Colour = Colours.Muted,
    double Size = Figure.TextSize
) : Mark;

internal sealed record Image(Point Corner, Raster Raster) : Mark;

/// <summary>Pixels is [row, column], from the top.</summary>
internal sealed record Raster(int Width, int Height)
{
    public int[] Pixels { get; } = new int[Width * Height];
}
