using System.Runtime.CompilerServices;
using FormCompiler.Meshes;

namespace FormCompiler.Output.Pictures;

/// <summary>A mesh as it is pictured: a plane one from above, and a solid one twice, whole and cut open. A mesh of intervals has no views.</summary>
internal sealed class Scene
{
    private const double SolidWidth = 460,
        SolidHeight = 380,
        SolidGap = 28;

    private readonly Cut? _cut;

    /// <param name="mesh">To show.</param>
    /// <param name="like">A scene of the same domain, to share its cut.</param>
    /// <param name="window">The part of a plane mesh to show.</param>
    public Scene(Mesh mesh, Scene? like = null, Bounds? window = null)
    {
        (Mesh, _cut) = (mesh, mesh.Dimension == 3 ? like?._cut ?? Cut.Through(mesh) : null);
        Views =
            mesh.Dimension == 1 ? []
            : _cut is null ? [Plane(window ?? mesh.Bounds)]
            : Solid(_cut);
    }

    public Mesh Mesh { get; }

    public View[] Views { get; }

    /// <summary>Lays the painted views out under a heading, with their axes.</summary>
    public Figure Draw(string title, string subtitle, Func<View, Raster> paint)
    {
        var camera = Views[0].Camera;
        var (width, height) = (camera.Width / Figure.Density, camera.Height / Figure.Density);
        if (_cut is null)
        {
            var (x, y) = (new Axis(camera.Box.Low.X, camera.Box.High.X), new Axis(camera.Box.Low.Y, camera.Box.High.Y));
            var frame = new PlotArea(new(PlotArea.LeftMargin(y, height), Figure.HeadHeight), width, height, x, y);
            var plane = new Figure(
                Math.Max(Chart.Width, frame.Corner.X + width + 30),
                title,
                subtitle + (camera.IsStretched ? "; not to scale" : "")
            );
            plane.Marks.Add(new Image(frame.Corner, paint(Views[0])));
            frame.Draw(plane, hasGrid: false);
            return plane;
        }

        var figure = new Figure(2 * (SolidWidth + Figure.Margin) + SolidGap, title, subtitle);
        foreach (var (index, view) in Views.Index())
        {
            var middle = Figure.Margin + SolidWidth / 2 + index * (SolidWidth + SolidGap);
            figure.Marks.Add(new Image(new(middle - width / 2, figure.Height), paint(view)));
            figure.Marks.Add(
                new Label(new(middle, figure.Height + height + 22), view.Caption, Anchor.Middle, Colours.Ink)
            );
        }

        figure.Height += height + 44;
        DrawTriad(figure, camera, new(figure.Width / 2, figure.Height - 28));
        return figure;
    }

    private static void DrawTriad(Figure figure, Camera camera, Point origin)
    {
        for (var axis = 0; axis < 3; axis++)
        {
            var direction = camera.Direction(Cut.Unit(axis)).Unit with { Z = 0 };
            figure.Marks.Add(new Line([origin, origin + 22 * direction], Colours.Muted));
            figure.Marks.Add(
                new Label(
                    origin + 22 * direction + 8 * direction.Unit + new Point(0, 3),
                    "xyz"[axis..(axis + 1)],
                    Anchor.Middle
                )
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private View Plane(Bounds window)
    {
        var (view, data) = (new View(new Camera(window, Cut.Unit(2), Cut.Unit(1), new(900, 410))), Mesh.Data);
        for (var cell = 0; cell < data.CellCount; cell++)
        {
            var (a, b, c) = (
                data.Vertex(data.Cells[3 * cell]),
                data.Vertex(data.Cells[3 * cell + 1]),
                data.Vertex(data.Cells[3 * cell + 2])
            );
            view.Add(new Piece(cell, -1, 0), Math.Sqrt(Math.Abs((b - a).Cross(c - a).Z)), [a, b, c]);
        }

        return view;
    }

    // The eye is in front of the cut, a little to the right and above.
    private View[] Solid(Cut cut)
    {
        var (front, up) = (Cut.Unit(cut.Axis), Cut.Unit(cut.Axis == 1 ? 2 : 1));
        var camera = new Camera(
            Mesh.Bounds,
            (front + 0.55 * up.Cross(front) + 0.45 * up).Unit,
            up,
            new(SolidWidth, SolidHeight)
        );
        var position = Math.Abs(cut.Position) < 1e-9 * Mesh.Bounds.Size[cut.Axis] ? 0 : cut.Position;
        View[] views = [new(camera, "Surface"), new(camera, $"Cut at {"xyz"[cut.Axis]} = {Axis.Format(position, 7)}")];
        AddSurface(views[0], Cut.None);
        AddSurface(views[1], cut);
        Span<Point> polygon = stackalloc Point[4];
        for (var cell = 0; cell < Mesh.CellCount; cell++)
        {
            if (cut.Section(Mesh.Data, cell, polygon) is > 0 and var count)
            {
                views[1].Add(new Piece(cell, -1, 0), SizeOf(cell), polygon[..count]);
            }
        }

        return views;
    }

    private void AddSurface(View view, Cut cut)
    {
        var topology = Mesh.Topology.Unjoined;
        Span<Point> polygon = stackalloc Point[4];
        foreach (var facet in topology.BoundaryFacets)
        {
            var side = topology.FacetSides[2 * facet];
            var normal = Mesh.Data.SideNormal(side);
            if (normal.Dot(view.Camera.ToEye) > 0 && cut.Remainder(Mesh.Data, side, polygon) is > 0 and var count)
            {
                var shadow = Math.Round(12 * Math.Max(0, 0.75 - view.Camera.Light(normal))) / 45;
                view.Add(new Piece(side / 4, side, shadow), SizeOf(side / 4), polygon[..count]);
            }
        }
    }

    private double SizeOf(int cell) => Math.Cbrt(Math.Abs(Mesh.MapOf(cell).CentralJacobian.Determinant));
}
