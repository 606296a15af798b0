using FormCompiler.Meshes;

namespace FormCompiler.Output.Pictures;

/// <summary>A rectangle of a figure, with an axis along its bottom and one up its left side.</summary>
internal sealed record PlotArea(Point Corner, double Width, double Height, Axis X, Axis Y)
{
    private const double TickSpacing = 34;

    /// <summary>The room that the labels of an upright axis need to its left.</summary>
    public static double LeftMargin(Axis y, double height) =>
        Math.Ceiling(
            Figure.Margin
                + 10
                + y.Ticks(TickSpacing / height)
                    .Select(tick => StrokeFont.Width(tick.Text, Figure.TextSize))
                    .DefaultIfEmpty()
                    .Max()
        );

    public Point Place(double x, double y) => At(X.Share(x), Y.Share(y));

    /// <summary>Adds the ticks and their labels, with lines across the frame if it is to hold a chart.</summary>
    public void Draw(Figure figure, bool hasGrid)
    {
        var colour = hasGrid ? Colours.Rule : Colours.Grey;
        foreach (var (share, text) in X.TicksAlong(Width))
        {
            figure.Marks.Add(
                new Line(
                    [At(share, 0) + new Point(0, 6), hasGrid ? At(share, 1) : At(share, 0) + new Point(0, 2)],
                    colour
                )
            );
            figure.Marks.Add(new Label(At(share, 0) + new Point(0, 19), text, Anchor.Middle));
        }

        foreach (var (share, text) in Y.Ticks(TickSpacing / Height))
        {
            figure.Marks.Add(
                new Line([At(0, share) - new Point(6), hasGrid ? At(1, share) : At(0, share) - new Point(2)], colour)
            );
            figure.Marks.Add(new Label(At(0, share) + new Point(-9, 4), text, Anchor.End));
        }

        figure.Height = Corner.Y + Height + 30;
    }

    private Point At(double across, double up) => Corner + new Point(across * Width, (1 - up) * Height);
}
