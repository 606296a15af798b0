using System.Globalization;
using System.Text.Json;

namespace FormCompiler.Output;

/// <summary>The levels of a run as CSV and JSON. A number that is not finite is an empty field or null.</summary>
internal static class LevelFiles
{
    private static readonly (string Name, Func<Level, double> Of)[] Columns =
    [
        ("level", level => level.Number),
        ("cells", level => level.CellCount),
        ("dofs", level => level.DofCount),
        ("value", level => level.Value),
        ("errorEstimate", level => level.ErrorEstimate),
        ("errorBound", level => level.ErrorBound),
        ("correctedValue", level => level.CorrectedValue),
        ("indicatorSum", level => level.IndicatorSum),
        ("tolerance", level => level.Tolerance),
        ("newtonIterations", level => level.NewtonIterations),
        ("seconds", level => level.Elapsed.TotalSeconds),
    ];

    public static void WriteCsv(AdaptiveResult result, TextWriter writer)
    {
        // Excel takes a file for UTF-8 only if it has a byte-order mark.
        writer.Write(System.Text.Ascii.IsValid(result.Name) ? "" : "\uFEFF");
        writer.WriteLine($"{string.Join(',', Columns.Select(column => column.Name))},converged,goal");
        foreach (var level in result.Levels)
        {
            var numbers = Columns
                .Select(column => column.Of(level))
                .Select(number => double.IsFinite(number) ? number.ToString("R", CultureInfo.InvariantCulture) : "");
            writer.WriteLine(
                $"{string.Join(',', numbers)},{(level.ErrorBound <= level.Tolerance ? "true" : "false")},{CsvText(level.Name)}"
            );
        }
    }

    public static void WriteJson(AdaptiveResult result, Stream stream)
    {
        using var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n" });
        json.WriteStartObject();
        json.WriteString("problem", result.Solution.Setup.Definition.Name);
        json.WriteString("goal", result.Name);
        json.WriteBoolean("converged", result.Converged);
        json.WriteString("stopReason", result.StopReason.ToString());
        json.WriteString("failure", result.Failure?.Message);
        WriteNumbers(
            json,
            [
                ("value", result.Value),
                ("errorEstimate", result.ErrorEstimate),
                ("errorBound", result.ErrorBound),
                ("tolerance", result.Tolerance),
            ]
        );
        json.WriteString("dualMethod", result.Dual is null ? null : result.Method.ToString());
        json.WriteString("solver", result.SolverName);
        json.WriteStartObject("parameters");
        WriteNumbers(json, result.Solution.Parameters.Select(parameter => (parameter.Key, parameter.Value)));
        json.WriteEndObject();
        json.WriteStartObject("seconds");
        var times = result.Times;
        (string Name, TimeSpan Time)[] phases =
        [
            ("total", times.Total),
            ("assembly", times.Assembly),
            ("linearSolves", times.LinearSolves),
            ("estimation", times.Estimation),
            ("refinement", times.Refinement),
            ("other", times.Other),
        ];
        WriteNumbers(json, phases.Select(phase => (phase.Name, phase.Time.TotalSeconds)));
        json.WriteEndObject();
        json.WriteStartArray("levels");
        foreach (var level in result.Levels)
        {
            json.WriteStartObject();
            WriteNumbers(json, Columns.Select(column => (column.Name, column.Of(level))));
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    // A spreadsheet runs a field that starts with one of these signs as a formula, even in quotes, unless an apostrophe comes first.
    private static string CsvText(string text) =>
        $"\"{(text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" : "")}{Markup.OneLine(text).Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private static void WriteNumbers(Utf8JsonWriter json, IEnumerable<(string Name, double Value)> numbers)
    {
        foreach (var (name, value) in numbers)
        {
            if (double.IsFinite(value))
            {
                json.WriteNumber(name, value);
            }
            else
            {
                json.WriteNull(name);
            }
        }
    }
}
