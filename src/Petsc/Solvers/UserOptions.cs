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
        var (words, name) = (Words().Matches(options).Select(match => match.Value).ToList(), (string?)null);
        foreach (var word in words)
        {
            var isName = word is ['-', var letter, ..] && char.IsLetter(letter);
            if (!isName && name is null)
            {
                throw new ArgumentException(
                    $"\"{word}\" is neither an option nor the value of one. Write PETSc's options as in \"-ksp_type cg -pc_type hypre\".",
                    nameof(options)
                );
            }

            _values[isName ? word : name!] = isName ? null : word;
            name = isName ? word : null;
        }

        (Text, _unused) = (
            string.Join(' ', words),
            [.. _values.Keys.Where(key => !key.StartsWith("-prefix_p", StringComparison.Ordinal))]
        );
    }

    public string Text { get; }

    public string? Preconditioner => _values.GetValueOrDefault("-pc_type");

    public bool Has(string name) => _values.ContainsKey(name);

    /// <summary>
    /// Takes note of what a solve has read, and warns of the rest after the first. A coarse mesh may have no multigrid levels yet,
    /// so their options are given until the process ends.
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

    // An option with its quoted value, as PETSc splits them.
    [GeneratedRegex("\"[^\"]*\"|'[^']*'|\\S+")]
    private static partial Regex Words();

    private void Report(Predicate<string> isDue)
    {
        if (_unused.Exists(isDue))
        {
            Console.Error.WriteLine(
                $"Warning: PETSc did not use {string.Join(", ", _unused.FindAll(isDue))}. Check the spelling, and that each belongs to the chosen method."
            );
            _unused.RemoveAll(isDue);
        }
    }
}
