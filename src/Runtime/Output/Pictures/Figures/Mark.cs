namespace FormCompiler.Output.Pictures;

/// <summary>One of the four things that a <see cref="Figure"/> is made of, and that each format can show.</summary>
internal abstract record Mark;

/// <summary>A polyline with round ends. One of a single point is a dot.</summary>
internal sealed record Line(Point[] Points, int Colour, double Thickness = 1) : Mark;

/// <summary>A filled rectangle, placed by its top left corner.</summary>
internal sealed record Box(Point Corner, double Width, double Height, int Colour) : Mark;

/// <summary>Pixels, <see cref="Figure.Density"/> to a unit of length, placed by their top left corner.</summary>
internal sealed record Image(Point Corner, Raster Raster) : Mark;

/// <summary>Text, placed by a point on its baseline.</summary>
internal sealed record Label(
    Point Position,
    string Text,
    Anchor Anchor,
    int Colour = Colours.MutedInk,
    double Size = Figure.TextSize
) : Mark;

/// <summary>The point of a label's text that lies at its position. The names are those of SVG's text-anchor.</summary>
internal enum Anchor
{
    Start,
    Middle,
    End,
}
