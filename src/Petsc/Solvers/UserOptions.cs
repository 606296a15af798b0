using System.Text.RegularExpressions;

namespace FormCompiler.Distributed;

/// <summary>The options that the user gave, and which of them PETSc has never read.</summary>
internal sealed partial class UserOptions
{
    private readonly Dictionary<string, string?> _values = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _unused;
    private bool _hasReported;

    public UserOptions(string options)
    {
        ArgumentNullException.ThrowIfNull(options);
        var words = Words().Matches(options).Select(match => match.Value).ToList();
        string? awaitingValue = null;
        foreach (var word in words)
        {
            if (word is ['-', var letter, ..] && char.IsLetter(letter))
            {
                _values[word] = null;
                awaitingValue = word;
            }
            else if (awaitingValue is not null)
            {
                _values[awaitingValue] = word;
                awaitingValue = null;
            }
            else
            {
                throw new ArgumentException(
                    $"\"{word}\" is neither an option nor the value of one. "
                        + "Write PETSc's options as in \"-ksp_type cg -pc_type hypre\".",
                    nameof(options)
                );
            }
        }

        Text = string.Join(' ', words);

        // PETSc acts on -prefix_push and -prefix_pop as it parses, and never marks them as used.
        _unused = [.. _values.Keys.Where(key => !key.StartsWith("-prefix_p", StringComparison.Ordinal))];
    }

    public string Text { get; }

    public string? Preconditioner => _values.GetValueOrDefault("-pc_type");

    public bool Has(string name) => _values.ContainsKey(name);

    /// <summary>
    /// Takes note of the options that a solve has read, and warns of the others after the first solve. A coarse mesh
    /// may have no multigrid levels yet, so the warning about their options waits until the process ends.
    /// </summary>
    public void Review(Predicate<string> isUsed)
    {
        _unused.RemoveAll(isUsed);
        if (_hasReported)
        {
            return;
        }

        _hasReported = true;
        Report(name => !name.Contains("mg_", StringComparison.OrdinalIgnoreCase));
        if (_unused.Count > 0)
        {
            AppDomain.CurrentDomain.ProcessExit += (_, _) => Report(_ => true);
        }
    }

    /// <summary>A word as PETSc splits them, in which quotes may enclose spaces.</summary>
    [GeneratedRegex("\"[^\"]*\"|'[^']*'|\\S+")]
    private static partial Regex Words();

    private void Report(Predicate<string> isDue)
    {
        if (_unused.Exists(isDue))
        {
            var names = string.Join(", ", _unused.FindAll(isDue));
            Console.Error.WriteLine(
                $"Warning: PETSc did not use {names}. "
                    + "Check the spelling, and that each belongs to the chosen method."
            );
            _unused.RemoveAll(isDue);
        }
    }
}
