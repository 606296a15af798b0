using System.Globalization;

namespace FormCompiler.Compiler.Emission;

/// <summary>Values as C# text, which is the same in every culture.</summary>
internal static class CSharpLiterals
{
    public static string Literal(int value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Literal(bool value) => value ? "true" : "false";

    /// <summary>Seventeen digits, which give back the same double.</summary>
    public static string Literal(double value) =>
        value switch
        {
            double.NaN => "double.NaN",
            double.PositiveInfinity => "double.PositiveInfinity",
            double.NegativeInfinity => "double.NegativeInfinity",
            _ => value.ToString("G17", CultureInfo.InvariantCulture) + "d",
        };

    public static string Literal(string? text) => text is null ? "null" : $"\"{string.Concat(text.Select(Escaped))}\"";

    /// <summary>A collection expression of items that are C# already.</summary>
    public static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";

    /// <summary>One line of a table, with a comma after every item.</summary>
    public static string TableRow(IEnumerable<string> items) => string.Join(" ", items.Select(item => item + ","));

    private static string Escaped(char character) =>
        character switch
        {
            '"' or '\\' => $"\\{character}",
            < ' ' or > '~' => "\\u" + ((int)character).ToString("x4", CultureInfo.InvariantCulture),
            _ => character.ToString(),
        };
}
