using static System.FormattableString;

namespace FormCompiler.Output.Pictures;

/// <summary>Writes a figure as SVG, which is also valid inside HTML. Its rasters are embedded as PNG, so its size does not grow with the mesh.</summary>
internal static class Svg
{
    public static void Write(Figure figure, TextWriter writer)
    {
        var (width, height) = (figure.Width, Math.Ceiling(figure.Height));
        writer.Write(
            Invariant(
                $"""<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" """
            )
        );
        writer.WriteLine(
            $"""aria-label="{Markup.Escape(figure.Title)}" font-family="Helvetica, Arial, sans-serif" stroke-linecap="round" stroke-linejoin="round">"""
        );
        foreach (var mark in figure.Marks.Prepend(new Box(default, width, height, Colours.Paper)))
        {
            writer.WriteLine(Element(mark));
        }

        writer.WriteLine("</svg>");
    }

    private static string Element(Mark mark) =>
        mark switch
        {
            Line(var points, var colour, var thickness) => Invariant(
                $"""<path d="M{string.Join(' ', points.Select(point => Invariant($"{point.X:0.#} {point.Y:0.#}")))}h0" fill="none" stroke="{Colours.Css(colour)}" stroke-width="{thickness}"/>"""
            ),
            Box(var corner, var width, var height, var colour) => Invariant(
                $"""<rect {At(corner)} width="{width:0.#}" height="{height:0.#}" fill="{Colours.Css(colour)}" shape-rendering="crispEdges"/>"""
            ),
            Label(var position, var text, var anchor, var colour, var size) => Invariant(
                $"""<text {At(position)} font-size="{size}" text-anchor="{anchor.ToString().ToLowerInvariant()}" fill="{Colours.Css(colour)}">{Markup.Escape(text)}</text>"""
            ),
            Image(var corner, var raster) => Invariant(
                $"""<image {At(corner)} width="{raster.Width / Figure.Density}" height="{raster.Height / Figure.Density}" href="data:image/png;base64,{Base64(raster)}"/>"""
            ),
            _ => throw new System.Diagnostics.UnreachableException(),
        };

    private static string At(Point point) => Invariant($"x=\"{point.X:0.#}\" y=\"{point.Y:0.#}\"");

    private static string Base64(Raster raster)
    {
        using var stream = new MemoryStream();
        Png.Write(raster, stream);
        return Convert.ToBase64String(stream.ToArray());
    }
}
