using System.Runtime.CompilerServices;
using FormCompiler.Meshes;

namespace FormCompiler.Output.Pictures;

/// <summary>Paints a figure into pixels.</summary>
internal sealed class Painter(Raster canvas)
{
    // Few shades of antialiasing let a whole picture fit in a palette.
    private const double Shades = 5;

    public static Raster Paint(Figure figure)
    {
        var canvas = new Raster(Pixel(figure.Width), Pixel(figure.Height));
        Array.Fill(canvas.Pixels, Colours.Paper);
        figure.Marks.ForEach(new Painter(canvas).Paint);
        return canvas;
    }

    private static int Pixel(double length) => (int)Math.Round(Figure.Density * length);

    private void Paint(Mark mark)
    {
        switch (mark)
        {
            case Line line:
                Stroke([line.Points], line.Colour, line.Thickness);
                break;
            case Label label:
                Stroke(StrokeFont.Strokes(label), label.Colour, label.Size / 11);
                break;
            case Box(var corner, var width, var height, var colour):
                for (var row = Pixel(corner.Y); row < Pixel(corner.Y + height); row++)
                {
                    canvas
                        .Pixels.AsSpan(row * canvas.Width, canvas.Width)[Pixel(corner.X)..Pixel(corner.X + width)]
                        .Fill(colour);
                }

                break;
            case Image(var corner, var raster):
                for (var row = 0; row < raster.Height; row++)
                {
                    Array.Copy(
                        raster.Pixels,
                        row * raster.Width,
                        canvas.Pixels,
                        (Pixel(corner.Y) + row) * canvas.Width + Pixel(corner.X),
                        raster.Width
                    );
                }

                break;
        }
    }

    // Each pixel is blended once, by the segment that covers it most, so that joints are no darker than the rest.
    private void Stroke(IEnumerable<Point[]> polylines, int colour, double thickness)
    {
        var coverage = new Dictionary<int, double>();
        foreach (var points in polylines)
        {
            for (var end = 0; end < points.Length; end++)
            {
                Cover(
                    Figure.Density * points[Math.Max(0, end - 1)],
                    Figure.Density * points[end],
                    Figure.Density * thickness / 2 + 0.5,
                    coverage
                );
            }
        }

        foreach (var (pixel, share) in coverage)
        {
            canvas.Pixels[pixel] = Colours.Mix(
                canvas.Pixels[pixel],
                colour,
                Math.Round(Shades * Math.Min(share, 1)) / Shades
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cover(Point from, Point to, double reach, Dictionary<int, double> coverage)
    {
        var along = to - from;
        for (
            var row = (int)Math.Max(0, Math.Min(from.Y, to.Y) - reach);
            row < Math.Min(canvas.Height, Math.Max(from.Y, to.Y) + reach);
            row++
        )
        {
            for (
                var column = (int)Math.Max(0, Math.Min(from.X, to.X) - reach);
                column < Math.Min(canvas.Width, Math.Max(from.X, to.X) + reach);
                column++
            )
            {
                var offset = new Point(column + 0.5, row + 0.5) - from;
                var share =
                    reach - (offset - Math.Clamp(offset.Dot(along) / (along.Dot(along) + 1e-12), 0, 1) * along).Length;
                if (share > 0 && share > coverage.GetValueOrDefault(row * canvas.Width + column))
                {
                    coverage[row * canvas.Width + column] = share;
                }
            }
        }
    }
}
