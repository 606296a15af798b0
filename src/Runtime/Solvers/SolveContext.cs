using System.Diagnostics;
using FormCompiler.Algebra;

namespace FormCompiler.Solvers;

internal enum Phase
{
    Other,
    Assembly,
    LinearSolves,
    Estimation,
    Refinement,
}

/// <summary>What one call of Solve carries through all its steps: the options, the threads, and a clock that charges time to the current phase.</summary>
internal sealed class SolveContext
{
    private readonly TimeSpan[] _times = new TimeSpan[(int)Phase.Refinement + 1];
    private long _since = Stopwatch.GetTimestamp();
    private Phase _phase;

    public SolveContext(SolveOptions options)
    {
        options.Validate();
        (Options, Workers) = (options, new Workers(options.Threads, options.CancellationToken));
    }

    public SolveOptions Options { get; }

    public Workers Workers { get; }

    public PhaseTimes Times
    {
        get
        {
            Switch(_phase);
            return new PhaseTimes(_times);
        }
    }

    /// <summary>Charges time to a phase until the scope is disposed, except while an inner scope is open.</summary>
    public Scope Enter(Phase phase)
    {
        Options.CancellationToken.ThrowIfCancellationRequested();
        return new Scope(this, Switch(phase));
    }

    private Phase Switch(Phase phase)
    {
        var (now, before) = (Stopwatch.GetTimestamp(), _phase);
        _times[(int)before] += Stopwatch.GetElapsedTime(_since, now);
        (_since, _phase) = (now, phase);
        return before;
    }

    public readonly struct Scope(SolveContext context, Phase outer) : IDisposable
    {
        public void Dispose() => context.Switch(outer);
    }
}
