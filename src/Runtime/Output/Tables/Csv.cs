using System.Globalization;
using System.Text;

namespace FormCompiler.Output.Tables;

/// <summary>The fields and rows of a CSV file.</summary>
internal static class Csv
{
    private const char ByteOrderMark = '\uFEFF';

    /// <summary>
    /// Excel takes a file for UTF-8 only if it has a byte-order mark, so one is written if the text needs it.
    /// </summary>
    public static void WriteMark(TextWriter writer, string text)
    {
        if (!Ascii.IsValid(text))
        {
            writer.Write(ByteOrderMark);
        }
    }

    public static void WriteRow(TextWriter writer, string[] fields) => writer.WriteLine(string.Join(',', fields));

    /// <summary>A number that is not finite is an empty field.</summary>
    public static string Number(double value) =>
        double.IsFinite(value) ? value.ToString("R", CultureInfo.InvariantCulture) : "";

    public static string Quoted(string text)
    {
        // A spreadsheet runs a field that starts with one of these signs as a formula, even in quotes, unless an
        // apostrophe comes first.
        var apostrophe = text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" : "";
        var escaped = Markup.OneLine(text).Replace("\"", "\"\"", StringComparison.Ordinal);
        return $"\"{apostrophe}{escaped}\"";
    }
}
