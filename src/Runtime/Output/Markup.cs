using System.Security;
using System.Text;

namespace FormCompiler.Output;

/// <summary>Keeps a user's name from being read as anything but text.</summary>
internal static class Markup
{
    /// <summary>Makes text safe as the content or a quoted attribute of XML and HTML.</summary>
    public static string Escape(string text) => SecurityElement.Escape(OneLine(text));

    /// <summary>The text with a space for each control character, and U+FFFD for what XML cannot hold.</summary>
    public static string OneLine(string text) => string.Concat(text.EnumerateRunes().Select(Printable));

    private static Rune Printable(Rune rune)
    {
        if (Rune.IsControl(rune))
        {
            return new Rune(' ');
        }

        return rune.Value is 0xFFFE or 0xFFFF ? Rune.ReplacementChar : rune;
    }
}
