using FormCompiler.Meshes;

namespace FormCompiler.Output.Pictures;

/// <summary>Lays the painted views of a scene out in a figure, with a heading and axes.</summary>
internal static class SceneLayout
{
    private const double RightMargin = 30;
    private const double ViewGap = 28;
    private const double CaptionRowHeight = 44;
    private const double TriadArmLength = 22;

    /// <summary>The figure of a plane or solid mesh, with each piece in the colours that a shader gives it.</summary>
    public static Figure Draw(this Scene scene, string title, string subtitle, ViewPainter painter) =>
        scene.Mesh.Dimension == 2
            ? DrawPlane(scene.Views[0], title, subtitle, painter)
            : DrawSolid(scene.Views, title, subtitle, painter);

    private static Figure DrawPlane(View view, string title, string subtitle, ViewPainter painter)
    {
        var camera = view.Camera;
        var width = camera.Width / Figure.Density;
        var height = camera.Height / Figure.Density;
        var x = new Axis(camera.Box.Low.X, camera.Box.High.X);
        var y = new Axis(camera.Box.Low.Y, camera.Box.High.Y);
        var corner = new Point(PlotArea.LeftMargin(y, height), Figure.HeadingHeight);

        var figureWidth = Math.Max(Chart.Width, corner.X + width + RightMargin);
        var figure = new Figure(figureWidth, title, camera.IsStretched ? $"{subtitle}; not to scale" : subtitle);
        figure.Add(new Image(corner, painter.Paint(view)));
        new PlotArea(corner, width, height, x, y).DrawOn(figure);
        return figure;
    }

    /// <summary>
    /// Adds two views of a solid side by side. If they share a camera, one triad stands between them.
    /// </summary>
    public static void AddRow(Figure figure, View[] views, ViewPainter painter)
    {
        var top = figure.Height;
        var height = views.Max(view => view.Camera.Height) / Figure.Density;
        var captionBaseline = top + height + CaptionRowHeight / 2;
        foreach (var (index, view) in views.Index())
        {
            var left = Figure.Margin + index * (Scene.SolidViewWidth + ViewGap);
            var middle = left + Scene.SolidViewWidth / 2;
            figure.Add(new Image(new Point(middle - view.Camera.Width / Figure.Density / 2, top), painter.Paint(view)));
            figure.Add(new Label(new Point(middle, captionBaseline), view.Caption, Anchor.Middle, Colours.Ink));
            if (views[0].Camera != views[1].Camera)
            {
                DrawTriad(figure, view.Camera, origin: new Point(left + 4 * TriadArmLength, captionBaseline - 6));
            }
        }

        figure.Height += height + CaptionRowHeight;
        if (views[0].Camera == views[1].Camera)
        {
            DrawTriad(figure, views[0].Camera, origin: new Point(figure.Width / 2, captionBaseline - 6));
        }
    }

    private static Figure DrawSolid(View[] views, string title, string subtitle, ViewPainter painter)
    {
        var figure = new Figure(2 * (Scene.SolidViewWidth + Figure.Margin) + ViewGap, title, subtitle);
        AddRow(figure, views, painter);
        return figure;
    }

    /// <summary>Draws the directions of x, y and z as the camera sees them.</summary>
    private static void DrawTriad(Figure figure, Camera camera, Point origin)
    {
        foreach (var (unitVector, name) in Scene.UnitVectors.Zip(["x", "y", "z"]))
        {
            var direction = camera.VectorToScreen(unitVector).Unit with { Z = 0 };
            var tip = origin + TriadArmLength * direction;
            var letterCentre = tip + 8 * direction.Unit;
            figure.Add(new Line([origin, tip], Colours.MutedInk));
            figure.Add(new Label(letterCentre + new Point(0, 3), name, Anchor.Middle));
        }
    }
}
