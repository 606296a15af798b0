using System.Diagnostics;
using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Processes;

namespace FormCompiler.Solvers;

internal enum Phase
{
    Other,
    Assembly,
    LinearSolves,
    Estimation,
    Refinement,
}

/// <summary>What one call of Solve carries through all its steps: the options, the threads and ranks, and a clock that charges time to the current phase.</summary>
internal sealed class SolveContext
{
    private readonly TimeSpan[] _times = new TimeSpan[(int)Phase.Refinement + 1];
    private long _since = Stopwatch.GetTimestamp();
    private Phase _phase;

    public SolveContext(SolveOptions options)
    {
        options.Validate();
        (Options, Communicator) = (options, options.LinearSolver.Communicator);

        // Several ranks must all stop at the same place, so they look at their tokens only as they enter a phase.
        Workers = new Workers(options.Threads, Communicator.Count == 1 ? options.CancellationToken : default);
    }

    public SolveOptions Options { get; }

    public Workers Workers { get; }

    public Communicator Communicator { get; }

    /// <summary>Whether the solve has been cancelled, on this rank or another.</summary>
    public bool IsCancelled
    {
        get => field || Workers.Cancellation.IsCancellationRequested;
        private set;
    }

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
        IsCancelled = Communicator.Any(Options.CancellationToken.IsCancellationRequested);
        return IsCancelled
            ? throw new OperationCanceledException(Options.CancellationToken)
            : new Scope(this, Switch(phase));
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
