using System.Runtime.CompilerServices;
using FormCompiler.Compiler.Model;
using static System.FormattableString;

namespace FormCompiler.Compiler.Lowering;

/// <summary>
/// Bounds the time and the stack that lowering one problem may take, since it runs inside the user's editor.
/// It counts work, not seconds, so that every build agrees.
/// </summary>
internal sealed class Budget(CancellationToken cancellation)
{
    /// <summary>Ends an endless loop, and helpers whose calls double at each level.</summary>
    private const int MaxSteps = 2_000_000;

    /// <summary>A small share of <see cref="MaxSteps"/>, so that a failed trial leaves enough for the forms.</summary>
    private const int MaxTrialSteps = 50_000;

    /// <summary>The evaluator recurses, and an overflow of its stack would end the compiler's process.</summary>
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
                Invariant($"Expanding the loops and helpers takes more than {MaxSteps:N0} steps. ")
                    + "End any endless loop, and keep a helper's result in a variable instead of calling it again."
            );
        }
    }

    /// <summary>Runs work that has a fallback, and so must not use up the whole budget.</summary>
    public T Trial<T>(Func<T> work)
    {
        var outerLimit = _limit;
        _limit = Math.Min(outerLimit, _steps + MaxTrialSteps);
        try
        {
            return work();
        }
        finally
        {
            _limit = outerLimit;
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
                $"Expressions, branches and helpers are nested more than {MaxDepth} deep. "
                    + "Build the value up in a variable, in a loop with constant bounds."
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
