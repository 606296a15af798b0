using FormCompiler.Output.Pictures;
using static System.FormattableString;

namespace FormCompiler.Output.Report;

/// <summary>
/// Writes the elements that a report is made of, and escapes all text that passes through them. report.css styles
/// their classes, and report.js works the slider.
/// </summary>
internal sealed class Html(TextWriter writer)
{
    public void BeginPage(string title)
    {
        writer.WriteLine(
            """
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            """
        );
        Element("title", title);
        writer.WriteLine($"<style>\n{Resource("report.css")}</style>\n</head>\n<body>\n<main>");
    }

    public void EndPage()
    {
        var version = typeof(Html).Assembly.GetName().Version?.ToString(3);
        var time = Invariant($"{DateTime.UtcNow:yyyy-MM-dd 'at' HH:mm}");
        Element("footer", $"Written by FormCompiler {version} on {time} UTC.", "note");
        writer.WriteLine($"</main>\n<script>\n{Resource("report.js")}</script>\n</body>\n</html>");
    }

    /// <summary>Opens an element that holds others, until <see cref="End"/>.</summary>
    public void Begin(string tag, string cssClass) => writer.WriteLine($"<{tag} class=\"{cssClass}\">");

    public void End(string tag) => writer.WriteLine($"</{tag}>");

    /// <summary>An element that holds only text.</summary>
    public void Element(string tag, string text, string? cssClass = null) =>
        writer.WriteLine(Tagged(tag, text, cssClass));

    /// <summary>A remark in small grey type.</summary>
    public void Note(string text) => Element("p", text, "note");

    /// <summary>Content under a heading. Narrow sections stand side by side.</summary>
    public void Section(string title, Action writeContent)
    {
        writer.WriteLine("<section>");
        Element("h2", title);
        writeContent();
        End("section");
    }

    /// <summary>A row of values with their names above them, or nothing if there are none.</summary>
    public void Facts(IReadOnlyCollection<(string Name, string Value)> facts)
    {
        if (facts.Count == 0)
        {
            return;
        }

        writer.Write("<dl>");
        foreach (var (name, value) in facts)
        {
            writer.Write($"<div>{Tagged("dt", name)}{Tagged("dd", value)}</div>");
        }

        End("dl");
    }

    /// <summary>Figures side by side, in as many rows as they need.</summary>
    public void Figures(params IEnumerable<Figure> figures)
    {
        Begin("div", "figures");
        foreach (var figure in figures)
        {
            Svg.Write(figure, writer);
        }

        End("div");
    }

    /// <summary>
    /// A slider that shows the figure of one level at a time, at first the last, with another figure beside it if
    /// there is one. The slider is hidden until the script runs.
    /// </summary>
    public void LevelSlider(int levelCount, Func<int, Figure> drawLevel, Figure? beside)
    {
        var last = levelCount - 1;
        var input = Invariant($"""<input type="range" min="0" max="{last}" value="{last}" autocomplete="off">""");
        writer.WriteLine(Invariant($"""<label class="slider" hidden>Level 0 {input} {last}</label>"""));
        Begin("div", "figures");
        for (var level = 0; level < levelCount; level++)
        {
            writer.WriteLine(level == last ? """<div class="level">""" : """<div class="level" hidden>""");
            Svg.Write(drawLevel(level), writer);
            End("div");
        }

        if (beside is not null)
        {
            Svg.Write(beside, writer);
        }

        End("div");
    }

    /// <summary>A row of the grid of times: a phase, its seconds, and its share as a number and as a bar.</summary>
    public void TimeBar(string phase, TimeSpan time, TimeSpan total)
    {
        var percent = 100.0 * time.Ticks / Math.Max(1, total.Ticks);
        writer.Write(Tagged("div", phase));
        writer.Write(Invariant($"<span>{time.TotalSeconds:F2} s</span><span>{percent:F0}%</span>"));
        writer.WriteLine(Invariant($"""<i style="width: {percent:F1}%"></i>"""));
    }

    public void Table(IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows, string cssClass = "")
    {
        writer.Write($"<div class=\"table {cssClass}\"><table><thead>");
        TableRow("th", headings);
        writer.WriteLine("</thead><tbody>");
        foreach (var row in rows)
        {
            TableRow("td", row);
        }

        writer.WriteLine("</tbody></table></div>");
    }

    private void TableRow(string cellTag, IEnumerable<string> cells)
    {
        writer.Write("<tr>");
        foreach (var cell in cells)
        {
            writer.Write(Tagged(cellTag, cell));
        }

        End("tr");
    }

    private static string Tagged(string tag, string text, string? cssClass = null)
    {
        var attribute = cssClass is null ? "" : $" class=\"{cssClass}\"";
        return $"<{tag}{attribute}>{Markup.Escape(text)}</{tag}>";
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
