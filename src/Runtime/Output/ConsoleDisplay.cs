using FormCompiler.Adaptivity;
using FormCompiler.Output;
using static System.FormattableString;

namespace FormCompiler;

/// <summary>
/// Prints each level of a run as it finishes, and turns Ctrl+C into a request to stop. Give <see cref="Show"/> and
/// <see cref="CancellationToken"/> to <see cref="AdaptiveOptions"/>, and dispose of it to give Ctrl+C its usual meaning again.
/// </summary>
public sealed class ConsoleDisplay : IDisposable
{
    private const int LongestBar = 20, ShortestBar = 4, BarMargin = 9;

    private readonly CancellationTokenSource _cancellation = new();
    private readonly Dictionary<string, double> _firstErrors = [];
    private readonly TextWriter _output;
    private readonly int _barLength;
    private Level? _previous;

    /// <summary>A display on standard output. On a terminal it adds a bar of the progress toward the tolerance; redirected, it is plain lines.</summary>
    public ConsoleDisplay()
        : this(Console.Out, Console.IsOutputRedirected ? 0 : Console.WindowWidth) => Console.CancelKeyPress += OnCancelKey;

    internal ConsoleDisplay(TextWriter output, int terminalWidth) =>
        (_output, _barLength) = (output, terminalWidth == 0 ? 0 : Math.Clamp(terminalWidth - LevelTable.Header.Length - BarMargin, ShortestBar, LongestBar));

    /// <summary>Cancelled by the first Ctrl+C, so that the run returns the levels that it has. A second Ctrl+C ends the program.</summary>
    public CancellationToken CancellationToken => _cancellation.Token;

    /// <summary>Prints a level, under a heading if it is the first of its run.</summary>
    public void Show(Level level)
    {
        ArgumentNullException.ThrowIfNull(level);
        if (_previous is null || level.Number < _previous.Number || (level.Number == 0 && _firstErrors.ContainsKey(level.Name)))
        {
            _firstErrors.Clear();
        }

        var (name, error) = (Markup.OneLine(level.Name), double.IsFinite(level.ErrorBound) ? level.ErrorBound : Math.Abs(level.ErrorEstimate));
        if (_firstErrors.Count == 0)
        {
            _output.WriteLine(Invariant($"{name}, to the tolerance {level.Tolerance:G3}"));
            _output.WriteLine(LevelTable.Header);
        }

        _firstErrors[level.Name] = Math.Max(error, _firstErrors.GetValueOrDefault(level.Name));
        _output.WriteLine(LevelTable.Row(level) + (_barLength > 0 ? Bar(level) : "") + (_firstErrors.Count > 1 ? $"  {name}" : ""));
        _previous = level;
    }

    /// <summary>Stops listening for Ctrl+C.</summary>
    public void Dispose() => Console.CancelKeyPress -= OnCancelKey;

    /// <summary>Whether the program may go on.</summary>
    internal bool Interrupt()
    {
        if (_cancellation.IsCancellationRequested)
        {
            return false;
        }

        _cancellation.Cancel();
        return true;
    }

    // The share of the way from the largest error so far down to the tolerance, on a logarithmic scale. Only convergence fills it.
    private string Bar(Level level)
    {
        var share = Math.Log(_firstErrors[level.Name] / level.ErrorBound) / Math.Log(_firstErrors[level.Name] / level.Tolerance);
        share = level.ErrorBound <= level.Tolerance ? 1 : double.IsFinite(share) ? Math.Clamp(share, 0, 0.99) : 0;
        return Invariant($" [{new string('#', (int)(share * _barLength)).PadRight(_barLength, '.')}] {(int)(100 * share),3}%");
    }

    private void OnCancelKey(object? sender, ConsoleCancelEventArgs key)
    {
        if (Interrupt())
        {
            key.Cancel = true;
            Console.Error.WriteLine($"{Environment.NewLine}Stopping with the best result so far. Press Ctrl+C again to quit at once.");
        }
    }
}
