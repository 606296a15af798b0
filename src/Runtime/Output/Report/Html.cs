using FormCompiler.Output.Pictures;

namespace FormCompiler.Output.Report;

/// <summary>The parts that a report is made of. All text that passes through them is escaped.</summary>
internal sealed class Html(TextWriter writer)
{
    public void Open(string title)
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

    public void Close()
    {
        Element(
            "footer",
            FormattableString.Invariant(
                $"Written by FormCompiler {typeof(Html).Assembly.GetName().Version?.ToString(3)} on {DateTime.UtcNow:yyyy-MM-dd 'at' HH:mm} UTC."
            ),
            "note"
        );
        writer.WriteLine($"</main>\n<script>\n{Resource("report.js")}</script>\n</body>\n</html>");
    }

    public void Element(string tag, string text, string? style = null) =>
        writer.WriteLine($"<{tag}{(style is null ? "" : $" class=\"{style}\"")}>{Markup.Escape(text)}</{tag}>");

    /// <summary>Narrow sections stand side by side.</summary>
    public void Section(string title, string? note, Action writeContent)
    {
        writer.WriteLine("<section>");
        Element("h2", title);
        if (note is not null)
        {
            Element("p", note, "note");
        }

        writeContent();
        writer.WriteLine("</section>");
    }

    public void Facts(IEnumerable<(string Name, string Value)> facts)
    {
        var items = string.Concat(
            facts.Select(fact => $"<div><dt>{Markup.Escape(fact.Name)}</dt><dd>{Markup.Escape(fact.Value)}</dd></div>")
        );
        writer.Write(items.Length == 0 ? "" : $"<dl>{items}</dl>\n");
    }

    public void Figures(IEnumerable<Figure> figures)
    {
        writer.WriteLine("<div class=\"figures\">");
        foreach (var figure in figures)
        {
            Svg.Write(figure, writer);
        }

        writer.WriteLine("</div>");
    }

    public void Table(IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows, string style = "")
    {
        static string Row(string tag, IEnumerable<string> cells) =>
            $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Markup.Escape(cell)}</{tag}>"))}</tr>\n";
        writer.WriteLine(
            $"<div class=\"table {style}\"><table><thead>{Row("th", headings)}</thead><tbody>\n{string.Concat(rows.Select(row => Row("td", row)))}</tbody></table></div>"
        );
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
