using System.Text;

namespace FormCompiler.Compiler.Emission;

/// <summary>Indented text whose line ends are the same on every machine.</summary>
internal sealed class SourceWriter
{
    private const int SpacesPerLevel = 4;

    private readonly StringBuilder _text = new();
    private int _depth;

    public void Line(string line = "")
    {
        if (line.Length > 0)
        {
            _text.Append(' ', SpacesPerLevel * _depth).Append(line);
        }

        _text.Append('\n');
    }

    public void Lines(params IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            Line(line);
        }
    }

    /// <summary>Writes a header and a bracket below it, and indents what follows.</summary>
    public void Open(string header, string bracket = "{")
    {
        Lines(header, bracket);
        _depth++;
    }

    /// <summary>Writes the first line of a call, and indents the arguments that follow.</summary>
    public void OpenCall(string firstLine)
    {
        Line(firstLine);
        _depth++;
    }

    public void Close(string bracket = "}")
    {
        _depth--;
        Line(bracket);
    }

    public override string ToString() => _text.ToString();
}
