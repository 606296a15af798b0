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
    private const int LongestBar = 20,
        BarMargin = 9,
        UsualWidth = 80;

    /// <summary>A terminal that has no room for a bar this long after a row shows the row only up to the bound.</summary>
    private const int ShortestBar = 8;

    private readonly CancellationTokenSource _cancellation = new();
    private readonly Dictionary<string, double> _largestErrors = [];
    private readonly TextWriter _output;
    private readonly int _rowLength = int.MaxValue,
        _barLength;
    private int _lastNumber;

    /// <summary>A display on standard output. On a terminal it adds a bar of the progress toward the tolerance; redirected, it is plain lines.</summary>
    public ConsoleDisplay()
        : this(
            Console.Out,
            Console.IsOutputRedirected ? 0
                : Console.WindowWidth is > 0 and var width ? width
                : UsualWidth
        ) => Console.CancelKeyPress += OnCancelKey;

    internal ConsoleDisplay(TextWriter output, int terminalWidth)
    {
        _output = output;
        if (terminalWidth > 0)
        {
            var header = LevelTable.Header;
            _rowLength =
                header.Length + BarMargin + ShortestBar <= terminalWidth
                    ? header.Length
                    : header.IndexOf("bound", StringComparison.Ordinal) + "bound".Length;
            _barLength = Math.Clamp(terminalWidth - _rowLength - BarMargin, 1, LongestBar);
        }
    }

    /// <summary>Cancelled by the first Ctrl+C, so that the run returns the levels that it has. A second Ctrl+C, or one before any level, ends the program.</summary>
    public CancellationToken CancellationToken => _cancellation.Token;

    /// <summary>Prints a level, under a heading if it is the first of its run.</summary>
    public void Show(Level level)
    {
        ArgumentNullException.ThrowIfNull(level);
        if (level.Number == 0 && (_lastNumber > 0 || _largestErrors.ContainsKey(level.Name)))
        {
            _largestErrors.Clear();
        }

        var (name, error) = (
            Markup.OneLine(level.Name),
            double.IsFinite(level.ErrorBound) ? level.ErrorBound : Math.Abs(level.ErrorEstimate)
        );
        if (_largestErrors.Count == 0)
        {
            _output.WriteLine(Invariant($"{name}, to the tolerance {level.Tolerance:0.##e+00}"));
            _output.WriteLine(Fitted(LevelTable.Header));
        }

        _largestErrors[level.Name] = Math.Max(error, _largestErrors.GetValueOrDefault(level.Name));
        _output.WriteLine(
            Fitted(LevelTable.Row(level))
                + (_barLength > 0 ? Bar(level) : "")
                + (_largestErrors.Count > 1 ? $"  {name}" : "")
        );
        _lastNumber = level.Number;
    }

    /// <summary>Stops listening for Ctrl+C.</summary>
    public void Dispose() => Console.CancelKeyPress -= OnCancelKey;

    /// <summary>Whether the program may go on.</summary>
    internal bool Interrupt()
    {
        if (_largestErrors.Count == 0 || _cancellation.IsCancellationRequested)
        {
            return false;
        }

        _cancellation.Cancel();
        return true;
    }

    // Whole columns are dropped, so that no number is cut.
    private string Fitted(string row) =>
        row.Length > _rowLength && row.IndexOf(' ', _rowLength) is > 0 and var end ? row[..end] : row;

    // The share of the way from the largest error so far down to the tolerance, on a logarithmic scale. Only convergence fills it.
    private string Bar(Level level)
    {
        var share =
            Math.Log(_largestErrors[level.Name] / level.ErrorBound)
            / Math.Log(_largestErrors[level.Name] / level.Tolerance);
        share =
            level.ErrorBound <= level.Tolerance ? 1
            : double.IsFinite(share) ? Math.Clamp(share, 0, 0.99)
            : 0;
        return Invariant(
            $" [{new string('#', (int)(share * _barLength)).PadRight(_barLength, '.')}] {(int)(100 * share), 3}%"
        );
    }

    private void OnCancelKey(object? sender, ConsoleCancelEventArgs key)
    {
        if (Interrupt())
        {
            key.Cancel = true;
            Console.Error.WriteLine(
                $"{Environment.NewLine}Stopping with the best result so far. Press Ctrl+C again to quit at once."
            );
        }
    }
}
