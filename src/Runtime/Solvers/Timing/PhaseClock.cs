using System.Diagnostics;

namespace FormCompiler.Solvers;

/// <summary>A stopwatch that charges all time since it was made to one phase or another.</summary>
internal sealed class PhaseClock
{
    private readonly TimeSpan[] _times = new TimeSpan[(int)Phase.Refinement + 1];
    private long _since = Stopwatch.GetTimestamp();
    private Phase _current = Phase.Other;

    /// <summary>Charges time to a phase until the scope is disposed, except while an inner scope is open.</summary>
    public Scope Enter(Phase phase)
    {
        var scope = new Scope(this, _current);
        SwitchTo(phase);
        return scope;
    }

    public PhaseTimes Read()
    {
        SwitchTo(_current);
        return new PhaseTimes(phase => _times[(int)phase]);
    }

    private void SwitchTo(Phase phase)
    {
        var now = Stopwatch.GetTimestamp();
        _times[(int)_current] += Stopwatch.GetElapsedTime(_since, now);
        _since = now;
        _current = phase;
    }

    /// <summary>Goes back to the outer phase when it is disposed.</summary>
    public readonly struct Scope(PhaseClock clock, Phase outer) : IDisposable
    {
        public void Dispose() => clock.SwitchTo(outer);
    }
}
