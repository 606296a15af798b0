using System.Globalization;
using System.Text;
using FormCompiler.Meshes;

namespace FormCompiler.Output.Pictures;

/// <summary>Lettering for PNG files that needs no font on the machine. A character that it lacks is drawn as a box.</summary>
internal static class StrokeFont
{
    private const double UnitsPerEm = 12.8,
        Baseline = 3,
        Gap = 2.1,
        Space = 1.6,
        DotRadius = 0.3;
    private const int CurveSteps = 6;

    private static readonly Dictionary<char, Point[][]> Known = Glyphs
        .Table.Split(['\n', '\r', ' '], StringSplitOptions.RemoveEmptyEntries)
        .ToDictionary(entry => entry[0], entry => Array.ConvertAll(entry[1..].Split(','), Flatten));

    public static double Width(string text, double size) => Letters(text).Sum(Advance) * size / UnitsPerEm;

    public static IEnumerable<Point[]> Strokes(Label label)
    {
        var (unit, x) = (
            label.Size / UnitsPerEm,
            label.Position.X - Width(label.Text, label.Size) * (int)label.Anchor / 2
        );
        foreach (var letter in Letters(label.Text))
        {
            foreach (var stroke in letter)
            {
                yield return Array.ConvertAll(stroke, point => new Point(
                    x + unit * (point.X + Gap / 2),
                    label.Position.Y - unit * (point.Y - Baseline)
                ));
            }

            x += unit * Advance(letter);
        }
    }

    // A letter has as much room to its right as to its left.
    private static double Advance(Point[][] letter) =>
        Gap
        + (
            letter.Length == 0
                ? Space
                : letter.Min(stroke => stroke.Min(point => point.X))
                    + letter.Max(stroke => stroke.Max(point => point.X))
        );

    private static IEnumerable<Point[][]> Letters(string text) =>
        Markup
            .OneLine(text)
            .EnumerateRunes()
            .Select(rune => rune.ToString())
            .Select(letter =>
                letter == " "
                    ? []
                    : Known.GetValueOrDefault(letter[0])
                        ?? Accented(letter.Normalize(NormalizationForm.FormD))
                        ?? Known['□']
            );

    private static Point[][]? Accented(string parts)
    {
        if (
            parts is not [var first, var second]
            || !Known.TryGetValue(first == 'i' ? 'ı' : first, out var letter)
            || !Known.TryGetValue(second, out var accent)
        )
        {
            return null;
        }

        var shift = new Point(
            (Advance(letter) - Advance(accent)) / 2,
            char.IsUpper(first) && accent[0][0].Y > Baseline ? 3 : 0
        );
        return [.. letter, .. accent.Select(stroke => Array.ConvertAll(stroke, point => point + shift))];
    }

    private static Point[] Flatten(string stroke)
    {
        Point At(int index) =>
            new(
                int.Parse(stroke.AsSpan(index, 1), NumberStyles.HexNumber, null),
                int.Parse(stroke.AsSpan(index + 1, 1), NumberStyles.HexNumber, null)
            );
        var points = new List<Point>();
        for (var index = 0; index < stroke.Length; index += 2)
        {
            if (stroke[index] != '~')
            {
                points.Add(At(index));
                continue;
            }

            var (start, control) = (points[^1], At(++index));
            var end = stroke[index + 2] == '~' ? 0.5 * (control + At(index + 3)) : At(index + 2);
            points.AddRange(
                Enumerable
                    .Range(1, CurveSteps)
                    .Select(step => (double)step / CurveSteps)
                    .Select(t => (1 - t) * (1 - t) * start + 2 * t * (1 - t) * control + t * t * end)
            );
        }

        return points is [var dot]
            ?
            [
                dot + new Point(DotRadius),
                dot + new Point(0, DotRadius),
                dot - new Point(DotRadius),
                dot - new Point(0, DotRadius),
            ]
            : [.. points];
    }
}
