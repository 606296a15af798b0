using System.Security;
using System.Text;

namespace FormCompiler.Output;

/// <summary>Keeps a user's name from being read as anything but text.</summary>
internal static class Markup
{
    /// <summary>For the content or a quoted attribute of XML and HTML.</summary>
    public static string Escape(string text) => SecurityElement.Escape(OneLine(text));

    /// <summary>With a space for each control character, and U+FFFD for what XML cannot hold.</summary>
    public static string OneLine(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune =>
                    Rune.IsControl(rune) ? " "
                    : rune.Value is 0xFFFE or 0xFFFF ? "\uFFFD"
                    : rune.ToString()
                )
        );
}
