using FormCompiler.Meshes;
using static System.FormattableString;

namespace FormCompiler.Output.Pictures;

/// <summary>
/// Writes the tags of a solid's nameless facet regions on their faces, so that a user can pick those of a CAD model.
/// Two more views show the far side, and a list gives a point of each face that no view shows.
/// </summary>
internal static class FaceNumbers
{
    /// <summary>A view is sampled at every so many pixels.</summary>
    private const int Step = 4;

    private const int LongestList = 30;
    private const double Padding = 2;

    /// <summary>The figure has the scene's own views, and nothing below them yet.</summary>
    public static void DrawOn(Figure figure, Scene scene, ViewPainter painter)
    {
        var data = scene.Mesh.Data;
        var faces = Array.FindAll(data.FacetGroups, group => group.Name is null);
        if (faces.Length == 0)
        {
            return;
        }

        var tagOfSide = new Dictionary<int, int>();
        foreach (var face in faces.OrderByDescending(face => face.Members.Length))
        {
            foreach (var side in face.Members)
            {
                tagOfSide[side] = face.Tag;
            }
        }

        var farViews = scene.FarViews();
        SceneLayout.AddRow(figure, farViews, painter);
        var shown = new HashSet<int>();
        foreach (var (view, image) in scene.Views.Concat(farViews).Zip([.. figure.Marks.OfType<Image>()]))
        {
            foreach (var (tag, pixel) in Places(view, tagOfSide))
            {
                DrawNumber(figure, tag, image.Corner + pixel / Figure.Density);
                shown.Add(tag);
            }
        }

        var hidden = faces.Where(face => !shown.Contains(face.Tag)).Take(LongestList);
        Legend.DrawOn(figure, hidden.Select(face => new LegendEntry(WhereIs(face, data), Colours.Paper, Thickness: 0)));
    }

    private static string WhereIs(Group face, MeshData data)
    {
        var point = data.SideCentroid(face.Members[face.Members.Length / 2]);
        return Invariant($"{face.Tag} is hidden, near ({point.X:G3}, {point.Y:G3}, {point.Z:G3})");
    }

    private static void DrawNumber(Figure figure, int tag, Point centre)
    {
        var text = Invariant($"{tag}");
        var size =
            new Point(StrokeFont.Width(text, Figure.TextSize), Figure.TextSize) + new Point(2 * Padding, Padding);
        figure.Add(new Box(centre - 0.5 * size, size.X, size.Y, Colours.Paper));
        figure.Add(new Label(centre + new Point(0, Figure.TextSize / 3), text, Anchor.Middle, Colours.Ink));
    }

    /// <summary>For each tag that the view shows, the pixel that lies deepest within it.</summary>
    private static IEnumerable<(int Tag, Point Pixel)> Places(View view, Dictionary<int, int> tagOfSide)
    {
        var remaining = new Dictionary<(int Row, int Column), int>();
        for (var row = 0; row < view.Camera.Height; row += Step)
        {
            for (var column = 0; column < view.Camera.Width; column += Step)
            {
                var side = view.IsEmpty(row, column) ? null : view.FragmentAt(row, column).Piece.Side;
                if (side is not null && tagOfSide.TryGetValue(side.Value, out var tag))
                {
                    remaining[(row, column)] = tag;
                }
            }
        }

        // The samples on the rim of each face are peeled off, until none is left.
        var deepest = new SortedDictionary<int, Point>();
        while (remaining.Count > 0)
        {
            foreach (var face in remaining.GroupBy(sample => sample.Value, sample => sample.Key))
            {
                var (row, column) = face.ElementAt(face.Count() / 2);
                deepest[face.Key] = new Point(column, row);
            }

            remaining = remaining.Where(sample => IsSurrounded(remaining, sample.Key, sample.Value)).ToDictionary();
        }

        return deepest.Select(face => (face.Key, face.Value));
    }

    private static bool IsSurrounded(Dictionary<(int, int), int> samples, (int Row, int Column) at, int tag)
    {
        bool Has(int down, int right) =>
            samples.TryGetValue((at.Row + down, at.Column + right), out var other) && other == tag;
        return Has(-Step, 0) && Has(Step, 0) && Has(0, -Step) && Has(0, Step);
    }
}
