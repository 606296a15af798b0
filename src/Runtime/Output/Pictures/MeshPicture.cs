using FormCompiler.Meshes;
using static System.FormattableString;

namespace FormCompiler.Output.Pictures;

/// <summary>The cells of a mesh as lines, or their lengths as a curve in 1D.</summary>
internal static class MeshPicture
{
    private const double Ink = 0.8;
    private const int LongestLegend = 20;

    public static string Size(Mesh mesh) =>
        Invariant($"{mesh.CellCount:N0} {(mesh.CellCount == 1 ? "cell" : "cells")}");

    public static Figure Plain(Scene scene, string title, string subtitle) =>
        scene.Mesh.Dimension == 1
            ? FieldPicture.OfCells(
                scene,
                [.. Enumerable.Range(0, scene.Mesh.CellCount).Select(cell => scene.Mesh.MapOf(cell).Volume)],
                $"{title}: cell length"
            )
            : scene.Draw(title, subtitle, view =>
                view.Paint(() => (in _, _) => Colours.Blank, Ink, showsDensity: true)
            );

    /// <summary>Cell regions are pale and facet regions strong. Where they overlap, the smaller is on top.</summary>
    public static Figure WithRegions(Scene scene, string title)
    {
        var (data, subtitle) = (
            scene.Mesh.Data,
            Invariant($"{Size(scene.Mesh)}, {scene.Mesh.VertexCount:N0} vertices")
        );
        if (data.Dimension == 1)
        {
            return Plain(scene, title, subtitle);
        }

        var facets = Coloured(data.FacetGroups, index =>
            Colours.Mix(Colours.Category(index), Colours.Paper, data.Dimension == 3 ? 0.35 : 0)
        );
        var cells = Coloured(data.CellGroups, index => Colours.Mix(Colours.Category(index), Colours.Paper, 0.8));
        var (sideColours, cellColours) = (
            Spread(facets, data.Cells.Length, -1),
            Spread(cells, data.CellCount, Colours.Blank)
        );
        int Shade(in Piece piece, Point _) =>
            piece.Side >= 0 && sideColours[piece.Side] >= 0 ? sideColours[piece.Side] : cellColours[piece.Cell];
        var figure = scene.Draw(title, subtitle, view => view.Paint(() => Shade, 0.6, showsDensity: true));
        if (data.Dimension == 2)
        {
            DrawFacets(figure, scene, sideColours);
        }

        (string, int, double)[] legend =
        [
            .. cells.Select(region => (NameOf(region.Group), region.Colour, 12.0)),
            .. facets.Select(region => (NameOf(region.Group), region.Colour, data.Dimension == 2 ? 3.0 : 12)),
        ];
        figure.AddLegend(
            legend.Length <= LongestLegend
                ? legend
                :
                [
                    .. legend[..LongestLegend],
                    (Invariant($"and {legend.Length - LongestLegend} more"), Colours.Paper, 0),
                ]
        );
        return figure;
    }

    /// <summary>A closer look at the smallest cell of a plane mesh, or null if the whole picture shows that well enough.</summary>
    public static Figure? Detail(Scene scene)
    {
        var mesh = scene.Mesh;
        var smallest = mesh.MapOf(Enumerable.Range(0, mesh.CellCount).MinBy(cell => mesh.MapOf(cell).Volume));
        var reach = 40 * smallest.Diameter * new Point(1, 1);
        if (mesh.Dimension != 2 || 8 * reach.X > Math.Max(mesh.Bounds.Size.X, mesh.Bounds.Size.Y))
        {
            return null;
        }

        var window = new Bounds(smallest.Centroid - reach, smallest.Centroid + reach);
        return Plain(
            new Scene(mesh, window: window),
            "Detail of the last mesh",
            $"Around its smallest cell, which is {Axis.Format(smallest.Diameter, 2)} across"
        );
    }

    private static string NameOf(Group group) => group.Name ?? Invariant($"tag {group.Tag}");

    private static (Group Group, int Colour)[] Coloured(Group[] groups, Func<int, int> colourOf) =>
        [.. groups.Select((group, index) => (group, colourOf(index)))];

    private static int[] Spread((Group Group, int Colour)[] regions, int count, int otherwise)
    {
        var colours = Enumerable.Repeat(otherwise, count).ToArray();
        foreach (var (group, colour) in regions.OrderByDescending(region => region.Group.Members.Length))
        {
            Array.ForEach(group.Members, member => colours[member] = colour);
        }

        return colours;
    }

    // Facets that fall on the same pixels are drawn once.
    private static void DrawFacets(Figure figure, Scene scene, int[] sideColours)
    {
        var (data, corner) = (scene.Mesh.Data, figure.Marks.OfType<Image>().Single().Corner);
        Point End(int side, int k)
        {
            var pixel = scene.Views[0].Camera.ToScreen(data.Vertex(data.SideVertex(side, k)));
            return corner + new Point(Math.Round(pixel.X), Math.Round(pixel.Y)) / Figure.Density;
        }

        var strokes = Enumerable
            .Range(0, sideColours.Length)
            .Where(side => sideColours[side] >= 0)
            .Select(side => (From: End(side, 0), To: End(side, 1), Colour: sideColours[side]));
        figure.Marks.AddRange(
            strokes.Distinct().Select(stroke => new Line([stroke.From, stroke.To], stroke.Colour, 3))
        );
    }
}
