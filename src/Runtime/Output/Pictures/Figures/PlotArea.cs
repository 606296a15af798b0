using FormCompiler.Meshes;

namespace FormCompiler.Output.Pictures;

/// <summary>
/// A rectangle of a figure, placed by its top left corner, with an axis along its bottom and one up its left side.
/// </summary>
internal sealed record PlotArea(Point Corner, double Width, double Height, Axis X, Axis Y)
{
    /// <summary>The least distance between the ticks of the upright axis.</summary>
    private const double UprightTickDistance = 34;

    // A tick runs between these distances outside the area.
    private const double TickOuterEnd = 6;
    private const double TickInnerEnd = 2;

    // The room beside the area for the ticks of the upright axis, and below it for the other ticks and their labels.
    private const double LeftTickRoom = 10;
    private const double BottomMargin = 30;

    /// <summary>Whether the ticks go on across the area, as they do behind the curves of a chart.</summary>
    public bool HasGrid { get; init; }

    /// <summary>The room that an upright axis and its labels need to the left of the area.</summary>
    public static double LeftMargin(Axis y, double height) =>
        Math.Ceiling(Figure.Margin + LeftTickRoom + Axis.WidestLabel(y.Ticks(UprightTickDistance / height)));

    /// <summary>The position in the figure of a point that is given by its values on the axes.</summary>
    public Point Place(Point values) => At(X.Share(values.X), Y.Share(values.Y));

    /// <summary>Adds the ticks and their labels, and makes the figure end below them.</summary>
    public void DrawOn(Figure figure)
    {
        var colour = HasGrid ? Colours.GridLine : Colours.Grey;
        foreach (var tick in X.TicksAlong(Width))
        {
            var onAxis = At(tick.Share, 0);
            var end = HasGrid ? At(tick.Share, 1) : onAxis + new Point(0, TickInnerEnd);
            figure.Add(new Line([onAxis + new Point(0, TickOuterEnd), end], colour));
            figure.Add(new Label(onAxis + new Point(0, 19), tick.Text, Anchor.Middle));
        }

        foreach (var tick in Y.Ticks(UprightTickDistance / Height))
        {
            var onAxis = At(0, tick.Share);
            var end = HasGrid ? At(1, tick.Share) : onAxis - new Point(TickInnerEnd, 0);
            figure.Add(new Line([onAxis - new Point(TickOuterEnd, 0), end], colour));
            figure.Add(new Label(onAxis + new Point(-9, 4), tick.Text, Anchor.End));
        }

        figure.Height = Corner.Y + Height + BottomMargin;
    }

    private Point At(double shareAcross, double shareUp) =>
        Corner + new Point(shareAcross * Width, (1 - shareUp) * Height);
}
