using System.Runtime.CompilerServices;
using FormCompiler.Meshes;

namespace FormCompiler.Output.Pictures;

/// <summary>Paints the marks of a figure into pixels, for PNG.</summary>
internal sealed class FigurePainter(Raster canvas)
{
    /// <summary>The steps of antialiasing. They are few, so that a whole picture fits in a palette.</summary>
    private const double Shades = 5;

    /// <summary>The size of text over the thickness of its strokes.</summary>
    private const double TextSizePerThickness = 11;

    /// <summary>Added to the squared length of a segment, so that a dot does not divide by zero.</summary>
    private const double TinySquaredLength = 1e-12;

    public static Raster Paint(Figure figure)
    {
        var canvas = new Raster(ToPixels(figure.Width), ToPixels(figure.Height));
        Array.Fill(canvas.Pixels, Colours.Paper);
        var painter = new FigurePainter(canvas);
        foreach (var mark in figure.Marks)
        {
            painter.Paint(mark);
        }

        return canvas;
    }

    private static int ToPixels(double length) => (int)Math.Round(Figure.Density * length);

    private void Paint(Mark mark)
    {
        switch (mark)
        {
            case Line line:
                Stroke([line.Points], line.Colour, line.Thickness);
                break;
            case Label label:
                Stroke(StrokeFont.Strokes(label), label.Colour, label.Size / TextSizePerThickness);
                break;
            case Box box:
                Fill(box);
                break;
            case Image image:
                Copy(image);
                break;
        }
    }

    private void Fill(Box box)
    {
        var left = ToPixels(box.Corner.X);
        var right = ToPixels(box.Corner.X + box.Width);
        var top = ToPixels(box.Corner.Y);
        var bottom = ToPixels(box.Corner.Y + box.Height);
        for (var row = top; row < bottom; row++)
        {
            canvas.Row(row)[left..right].Fill(box.Colour);
        }
    }

    private void Copy(Image image)
    {
        var left = ToPixels(image.Corner.X);
        var top = ToPixels(image.Corner.Y);
        for (var row = 0; row < image.Raster.Height; row++)
        {
            image.Raster.Row(row).CopyTo(canvas.Row(top + row)[left..]);
        }
    }

    // Each pixel is blended once, by the segment that covers it most, so that joints are no darker than the rest.
    private void Stroke(IEnumerable<Point[]> polylines, int colour, double thickness)
    {
        var reach = Figure.Density * thickness / 2 + 0.5;
        var coverage = new Dictionary<int, double>();
        foreach (var points in polylines)
        {
            // The first segment has no length, so that a single point is drawn as a dot.
            var previous = points[0];
            foreach (var point in points)
            {
                Cover(Figure.Density * previous, Figure.Density * point, reach, coverage);
                previous = point;
            }
        }

        foreach (var (pixel, share) in coverage)
        {
            var shade = Math.Round(Shades * Math.Min(share, 1)) / Shades;
            canvas.Pixels[pixel] = Colours.Mix(canvas.Pixels[pixel], colour, shade);
        }
    }

    /// <summary>Raises the coverage of each pixel near a segment to the reach less its distance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cover(Point from, Point to, double reach, Dictionary<int, double> coverage)
    {
        var left = (int)Math.Max(0, Math.Min(from.X, to.X) - reach);
        var right = Math.Min(canvas.Width, Math.Max(from.X, to.X) + reach);
        var top = (int)Math.Max(0, Math.Min(from.Y, to.Y) - reach);
        var bottom = Math.Min(canvas.Height, Math.Max(from.Y, to.Y) + reach);
        var along = to - from;
        var squaredLength = along.Dot(along) + TinySquaredLength;
        for (var row = top; row < bottom; row++)
        {
            for (var column = left; column < right; column++)
            {
                var offset = new Point(column + 0.5, row + 0.5) - from;
                var nearest = Math.Clamp(offset.Dot(along) / squaredLength, 0, 1) * along;
                var share = reach - (offset - nearest).Length;
                var pixel = row * canvas.Width + column;
                if (share > 0 && share > coverage.GetValueOrDefault(pixel))
                {
                    coverage[pixel] = share;
                }
            }
        }
    }
}
