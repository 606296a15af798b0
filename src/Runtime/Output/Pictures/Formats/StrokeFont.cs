using System.Text;
using FormCompiler.Meshes;

namespace FormCompiler.Output.Pictures;

/// <summary>
/// Measures text and sets it in <see cref="Glyphs"/>, so that PNG files need no font on the machine. A character that
/// they lack is drawn as a box.
/// </summary>
internal static class StrokeFont
{
    // These lengths are in the units of the glyphs' grid.
    private const double UnitsPerEm = 12.8;
    private const double LetterGap = 2.1;
    private const double SpaceWidth = 1.6;

    /// <summary>More characters than fit across any figure. It bounds the work of shortening a text.</summary>
    private const int LongestText = 400;

    private const string Ellipsis = "...";

    public static double Width(string text, double size) => GlyphsOf(text).Sum(Advance) * size / UnitsPerEm;

    /// <summary>The text if it fits in the room, or else its beginning and an ellipsis.</summary>
    public static string Shorten(string text, double size, double room)
    {
        var length = Math.Min(text.Length, LongestText);
        while (length > 0 && Width(text[..length], size) > room)
        {
            length--;
        }

        return length == text.Length ? text : text[..Math.Max(0, length - Ellipsis.Length)] + Ellipsis;
    }

    /// <summary>The polylines that draw a label, in the coordinates of its figure.</summary>
    public static IEnumerable<Point[]> Strokes(Label label)
    {
        var shareBeforeAnchor = label.Anchor switch
        {
            Anchor.Start => 0,
            Anchor.Middle => 0.5,
            _ => 1,
        };
        var unit = label.Size / UnitsPerEm;
        var left = label.Position.X - shareBeforeAnchor * Width(label.Text, label.Size);
        Point Place(Point point) =>
            new(left + unit * (point.X + LetterGap / 2), label.Position.Y - unit * (point.Y - Glyphs.Baseline));

        foreach (var glyph in GlyphsOf(label.Text))
        {
            foreach (var stroke in glyph.Strokes)
            {
                yield return Array.ConvertAll(stroke, Place);
            }

            left += unit * Advance(glyph);
        }
    }

    private static double Advance(Glyph glyph) => LetterGap + glyph.Width;

    private static IEnumerable<Glyph> GlyphsOf(string text) => Markup.OneLine(text).EnumerateRunes().Select(GlyphOf);

    private static Glyph GlyphOf(Rune rune)
    {
        if (rune.Value == ' ')
        {
            return new Glyph([], SpaceWidth);
        }

        var character = rune.ToString();
        return Glyphs.Find(character[0]) ?? Accented(character) ?? Glyphs.Missing;
    }

    /// <summary>A character that is a known letter with one known accent, or else null.</summary>
    private static Glyph? Accented(string character)
    {
        if (character.Normalize(NormalizationForm.FormD) is not [var plain, var combining])
        {
            return null;
        }

        // An accent takes the place of the dot of an i.
        var letter = Glyphs.Find(plain == 'i' ? 'ı' : plain);
        var accent = Glyphs.Find(combining);
        if (letter is null || accent is null)
        {
            return null;
        }

        // Accents are drawn for small letters. Those above, unlike the cedilla, must be raised for a capital.
        var isAbove = accent.Strokes[0][0].Y > Glyphs.Baseline;
        var rise = char.IsUpper(plain) && isAbove ? Glyphs.CapitalTop - Glyphs.SmallLetterTop : 0;
        var shift = new Point((Advance(letter) - Advance(accent)) / 2, rise);
        var shifted = accent.Strokes.Select(stroke => Array.ConvertAll(stroke, point => point + shift));
        return Glyph.Of([.. letter.Strokes, .. shifted]);
    }
}
