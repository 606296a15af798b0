namespace FormCompiler.Output.Pictures;

/// <summary>A curve of a chart, with its points in the order of x.</summary>
internal sealed record Series(string Name, int Colour, IReadOnlyList<Point> Points, bool HasDots = false);

/// <summary>Curves over two axes. Points that the axes cannot show, such as zero on a logarithmic one, are left out.</summary>
internal sealed record Chart(string NameOfX, Series[] Curves)
{
    public const double Width = 490;

    private const double Height = 270;

    public bool HasLogarithmicX { get; init; }

    public bool HasLogarithmicY { get; init; }

    public Figure DrawOn(Figure figure)
    {
        var points = Curves.SelectMany(curve => curve.Points);
        var (x, y) = (
            Axis.Around(points.Select(point => point.X), HasLogarithmicX, 0.03),
            Axis.Around(points.Select(point => point.Y), HasLogarithmicY, 0.05)
        );
        var left = PlotArea.LeftMargin(y, Height);
        var frame = new PlotArea(new(left, figure.Height), figure.Width - left - 24, Height, x, y);
        frame.Draw(figure, hasGrid: true);
        figure.Marks.Add(new Label(new(left + frame.Width / 2, figure.Height + 6), NameOfX, Anchor.Middle));
        figure.Height += 18;
        var drawn = Curves
            .Select(curve => (Curve: curve, Points: Placed(curve, frame)))
            .Where(line => line.Points.Length > 0)
            .ToList();
        foreach (var (curve, placed) in drawn)
        {
            figure.Marks.Add(new Line(placed, curve.Colour, 1.75));
            figure.Marks.AddRange(
                placed.Where(_ => curve.HasDots).Select(point => new Line([point], curve.Colour, 5.5))
            );
        }

        figure.AddLegend(drawn.Where(_ => Curves.Length > 1).Select(line => (line.Curve.Name, line.Curve.Colour, 2.0)));
        return figure;
    }

    // Of the points in one column of pixels, the first, the extremes and the last draw the same line as all of them.
    private static Point[] Placed(Series curve, PlotArea frame) =>
        [
            .. curve
                .Points.Where(point => point.Y >= frame.Y.Low && point.Y <= frame.Y.High)
                .Select(point => frame.Place(point.X, point.Y))
                .GroupBy(point => (int)(Figure.Density * point.X))
                .SelectMany(column =>
                    column.Count() <= 4
                        ? column.AsEnumerable()
                        :
                        [
                            column.First(),
                            column.MinBy(point => point.Y),
                            column.MaxBy(point => point.Y),
                            column.Last(),
                        ]
                ),
        ];
}
