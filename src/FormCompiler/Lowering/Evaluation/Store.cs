using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>
/// Makes and writes the variables. Where a condition is known only at run time, it runs both branches from the same
/// state and merges what they wrote.
/// </summary>
internal sealed class Store(Graph graph, Origins origins, Budget budget)
{
    private readonly Stack<UndoLog> _openBranches = [];

    // The guard is the first variable.
    private long _variableCount = 1;

    public Quantity True { get; } = graph.One;

    public Quantity False { get; } = graph.Zero;

    /// <summary>A factor for the whole form: NaN for the parameters with which its C# would throw, else 1.</summary>
    public Variable Guard { get; } = new(serialNumber: 0, Nothing.Unassigned);

    public Variable Allocate(Value content)
    {
        budget.Spend(1);
        return new Variable(_variableCount++, content);
    }

    public void Write(Variable variable, Value value)
    {
        if (_openBranches.Count > 0)
        {
            _openBranches.Peek().Remember(variable);
        }

        variable.Content = value;
    }

    /// <summary>Runs the branch that a constant condition selects, and otherwise both.</summary>
    public Value Fork(Quantity condition, Site site, Func<Value> whenTrue, Func<Value> whenFalse)
    {
        if (condition.Node.IsConstant)
        {
            return condition.Node.IsZero ? whenFalse() : whenTrue();
        }

        using var level = budget.Descend();
        var trueOutcome = RunAndUndo(whenTrue);
        var falseOutcome = RunAndUndo(whenFalse);
        return (trueOutcome.Thrown, falseOutcome.Thrown) switch
        {
            (null, null) => Merge(condition, trueOutcome, falseOutcome, site),
            (null, { } thrown) => KeepAndGuard(trueOutcome, thrown, throwsWhen: Logic.Not(condition.Node)),
            ({ } thrown, null) => KeepAndGuard(falseOutcome, thrown, throwsWhen: condition.Node),
            ({ } thrown, _) => throw thrown,
        };
    }

    private Outcome RunAndUndo(Func<Value> branch)
    {
        var log = new UndoLog(_variableCount);
        _openBranches.Push(log);
        try
        {
            var result = branch();
            return new Outcome(result, log.Writes(), Thrown: null);
        }
        catch (FormException error) when (error.UserThrow is not null)
        {
            return new Outcome(Nothing.Unassigned, Writes: [], error);
        }
        finally
        {
            _openBranches.Pop();
            log.Undo();
        }
    }

    private Value Merge(Quantity condition, Outcome whenTrue, Outcome whenFalse, Site site)
    {
        // A fixed order of the variables gives the new nodes the same ids in every build.
        var written = whenTrue.Writes.Keys.Union(whenFalse.Writes.Keys).OrderBy(variable => variable.SerialNumber);
        foreach (var variable in written)
        {
            budget.Spend(1);
            var merged = BranchMerging.Merge(condition, whenTrue.ValueOf(variable), whenFalse.ValueOf(variable), site);
            Write(variable, merged);
        }

        var result = BranchMerging.Merge(condition, whenTrue.Result, whenFalse.Result, site);
        if (result is Conflict conflict)
        {
            throw conflict.Error;
        }

        return result;
    }

    /// <summary>
    /// Goes on with the branch that did not throw. A kernel cannot throw, so where the other branch is taken it adds
    /// log(−1) to the guard, and the runtime traces that NaN to the text of the throw. Elsewhere it adds log(1) = 0.
    /// </summary>
    private Value KeepAndGuard(Outcome kept, FormException thrown, Node throwsWhen)
    {
        foreach (var write in kept.Writes)
        {
            Write(write.Key, write.Value);
        }

        var firstId = graph.Count;
        Quantity nanIfThrown = graph.Apply(Op.Log, Logic.Choose(throwsWhen, -graph.One, graph.One));
        origins.Record(nanIfThrown, firstId, thrown.UserThrow!.Description);
        Write(Guard, Algebra.Add((Quantity)Guard.Content, nanIfThrown).At(thrown.Site, []));
        return kept.Result;
    }

    /// <summary>What one branch gave and left in the variables, or the user's throw that ended it.</summary>
    private sealed record Outcome(Value Result, Dictionary<Variable, Value> Writes, FormException? Thrown)
    {
        public Value ValueOf(Variable variable) =>
            Writes.TryGetValue(variable, out var value) ? value : variable.Content;
    }

    /// <summary>What the variables that one branch has written held before it began.</summary>
    private sealed class UndoLog(long firstOwnVariable)
    {
        private readonly Dictionary<Variable, Value> _before = [];

        public void Remember(Variable variable)
        {
            // A variable that was made inside a branch does not exist for the other one.
            if (variable.SerialNumber < firstOwnVariable && !_before.ContainsKey(variable))
            {
                _before[variable] = variable.Content;
            }
        }

        public Dictionary<Variable, Value> Writes() =>
            _before.Keys.ToDictionary(variable => variable, variable => variable.Content);

        public void Undo()
        {
            foreach (var entry in _before)
            {
                entry.Key.Content = entry.Value;
            }
        }
    }
}
