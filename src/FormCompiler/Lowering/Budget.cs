using System.Runtime.CompilerServices;
using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>Bounds the time and the stack that one problem may take. It counts work, not seconds, so that every build agrees.</summary>
internal sealed class Budget(CancellationToken cancellation)
{
    private const int MaxSteps = 2_000_000;
    private const int MaxTrialSteps = 50_000;
    private const int MaxDepth = 600;

    private long _limit = MaxSteps;
    private long _steps;
    private int _depth;

    public void Spend(long steps)
    {
        cancellation.ThrowIfCancellationRequested();
        _steps += steps;
        if (_steps > _limit)
        {
            throw new FormException(
                Rule.TooLarge,
                $"Expanding the loops and helpers takes more than {MaxSteps:N0} steps. End any endless loop, and keep a helper's result in a variable instead of calling it again."
            );
        }
    }

    /// <summary>Runs work that has a fallback, and so must not use up the whole budget.</summary>
    public T Trial<T>(Func<T> work)
    {
        var limit = _limit;
        _limit = Math.Min(limit, _steps + MaxTrialSteps);
        try
        {
            return work();
        }
        finally
        {
            _limit = limit;
        }
    }

    /// <summary>Goes one level deeper until the result is disposed.</summary>
    public Level Descend()
    {
        Spend(1);
        if (_depth == MaxDepth)
        {
            throw new FormException(
                Rule.TooLarge,
                $"Expressions, branches and helpers are nested more than {MaxDepth} deep. Build the value up in a variable, in a loop with constant bounds."
            );
        }

        RuntimeHelpers.EnsureSufficientExecutionStack();
        _depth++;
        return new Level(this);
    }

    internal readonly struct Level(Budget budget) : IDisposable
    {
        public void Dispose() => budget._depth--;
    }
}
