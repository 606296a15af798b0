using System.Globalization;
using System.Text;

namespace FormCompiler.Output.Tables;

/// <summary>Writes the levels of a run as CSV. A number that is not finite is an empty field.</summary>
internal static class ResultCsv
{
    private const char ByteOrderMark = '\uFEFF';

    public static void Write(AdaptiveResult result, TextWriter writer)
    {
        // Excel takes a file for UTF-8 only if it has a byte-order mark.
        if (!Ascii.IsValid(result.Name))
        {
            writer.Write(ByteOrderMark);
        }

        WriteRow(writer, [.. LevelColumn.All.Select(column => column.Name), "converged", "goal"]);
        foreach (var level in result.Levels)
        {
            var numbers = LevelColumn.All.Select(column => Number(column.ValueOf(level)));
            var converged = level.ErrorBound <= level.Tolerance ? "true" : "false";
            WriteRow(writer, [.. numbers, converged, Quoted(level.Name)]);
        }
    }

    private static void WriteRow(TextWriter writer, string[] fields) => writer.WriteLine(string.Join(',', fields));

    private static string Number(double value) =>
        double.IsFinite(value) ? value.ToString("R", CultureInfo.InvariantCulture) : "";

    private static string Quoted(string text)
    {
        // A spreadsheet runs a field that starts with one of these signs as a formula, even in quotes, unless an
        // apostrophe comes first.
        var apostrophe = text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" : "";
        var escaped = Markup.OneLine(text).Replace("\"", "\"\"", StringComparison.Ordinal);
        return $"\"{apostrophe}{escaped}\"";
    }
}
