namespace Ranked;

/// <summary>Lines of a name, a tab and a value, or the exception that came in its place.</summary>
internal sealed class Findings(int rank)
{
    public void Add(string name, Func<object> find)
    {
        string text;
        try
        {
            text = FormattableString.Invariant($"{find()}");
        }
        catch (Exception error)
        {
            text = $"{error.GetType().Name}: {error.Message}";
        }

        File.AppendAllText($"{rank}.findings", $"{name}\t{text.ReplaceLineEndings(" ")}\n");
    }
}
