using System.Globalization;
using System.Text;

namespace FormCompiler.Compiler.Emission;

/// <summary>Indented C# text whose numbers and line ends are the same on every machine.</summary>
internal sealed class SourceWriter
{
    private readonly StringBuilder _text = new();
    private int _depth;

    public static string Literal(int value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Literal(bool value) => value ? "true" : "false";

    public static string Literal(double value) =>
        value switch
        {
            double.NaN => "double.NaN",
            double.PositiveInfinity => "double.PositiveInfinity",
            double.NegativeInfinity => "double.NegativeInfinity",
            _ => value.ToString("G17", CultureInfo.InvariantCulture) + "d",
        };

    public static string Literal(string? text) =>
        text is null
            ? "null"
            : $"\"{string.Concat(text.Select(c => c is '"' or '\\' ? $"\\{c}" : c is < ' ' or > '~' ? "\\u" + ((int)c).ToString("x4", CultureInfo.InvariantCulture) : c.ToString()))}\"";

    public static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";

    public void Line(string line = "") =>
        _text.Append(' ', line.Length == 0 ? 0 : 4 * _depth).Append(line).Append('\n');

    public void Lines(IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            Line(line);
        }
    }

    public void Open(string header, string bracket = "{")
    {
        Lines(bracket.Length == 0 ? [header] : [header, bracket]);
        _depth++;
    }

    public void Close(string bracket = "}")
    {
        _depth--;
        Line(bracket);
    }

    public override string ToString() => _text.ToString();
}
