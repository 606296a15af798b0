using static System.FormattableString;

namespace FormCompiler.Output.Pictures;

/// <summary>
/// Writes a figure as SVG, which is also valid inside HTML. Its rasters are embedded as PNG, so its size does not grow
/// with the mesh. Positions are rounded to a tenth of a pixel.
/// </summary>
internal static class Svg
{
    public static void Write(Figure figure, TextWriter writer)
    {
        var width = figure.Width;
        var height = Math.Ceiling(figure.Height);
        writer.Write("""<svg xmlns="http://www.w3.org/2000/svg" """);
        writer.Write(Invariant($"""width="{width}" height="{height}" viewBox="0 0 {width} {height}" """));
        writer.Write($"""role="img" aria-label="{Markup.Escape(figure.Title)}" """);
        writer.Write("""font-family="Helvetica, Arial, sans-serif" """);
        writer.WriteLine("""stroke-linecap="round" stroke-linejoin="round">""");

        WriteBox(new Box(new Point(0, 0), width, height, Colours.Paper), writer);
        foreach (var mark in figure.Marks)
        {
            switch (mark)
            {
                case Line line:
                    WritePath(line, writer);
                    break;
                case Label label:
                    WriteLabel(label, writer);
                    break;
                case Box box:
                    WriteBox(box, writer);
                    break;
                case Image image:
                    WriteImage(image, writer);
                    break;
            }
        }

        writer.WriteLine("</svg>");
    }

    // The path ends with a step of no length, so that a single point is drawn as a dot.
    private static void WritePath(Line line, TextWriter writer)
    {
        var points = string.Join(' ', line.Points.Select(point => Invariant($"{point.X:0.#} {point.Y:0.#}")));
        writer.Write($"""<path d="M{points}h0" fill="none" """);
        writer.WriteLine(Invariant($"""stroke="{Colours.Css(line.Colour)}" stroke-width="{line.Thickness}"/>"""));
    }

    private static void WriteLabel(Label label, TextWriter writer)
    {
        var anchor = label.Anchor.ToString().ToLowerInvariant();
        writer.Write(Invariant($"""<text {At(label.Position)} font-size="{label.Size}" text-anchor="{anchor}" """));
        writer.WriteLine($"""fill="{Colours.Css(label.Colour)}">{Markup.Escape(label.Text)}</text>""");
    }

    private static void WriteBox(Box box, TextWriter writer)
    {
        writer.Write(Invariant($"""<rect {At(box.Corner)} width="{box.Width:0.#}" height="{box.Height:0.#}" """));
        writer.WriteLine($"""fill="{Colours.Css(box.Colour)}" shape-rendering="crispEdges"/>""");
    }

    private static void WriteImage(Image image, TextWriter writer)
    {
        var width = image.Raster.Width / Figure.Density;
        var height = image.Raster.Height / Figure.Density;
        using var png = new MemoryStream();
        Png.Write(image.Raster, png);
        writer.Write(Invariant($"""<image {At(image.Corner)} width="{width}" height="{height}" """));
        writer.WriteLine($"""href="data:image/png;base64,{Convert.ToBase64String(png.ToArray())}"/>""");
    }

    private static string At(Point point) => Invariant($"x=\"{point.X:0.#}\" y=\"{point.Y:0.#}\"");
}
