using FormCompiler.Compiler.Graphs;

namespace FormCompiler.Compiler.Lowering;

/// <summary>A variable or an element of an array.</summary>
internal sealed class Slot(long birth, Value content) : Value
{
    public long Birth { get; } = birth;

    public Value Content { get; set; } = content;

    public Value Read() => Content is Conflict conflict ? throw conflict.Error : Content;
}

/// <summary>Holds the variables. Where a condition is known only at run time, it runs both branches and merges what they wrote.</summary>
internal sealed class Store(Graph graph, Origins origins, Budget budget)
{
    private readonly Stack<Branch> _branches = [];
    private long _slots;

    /// <summary>What a variable holds before its first assignment. C# makes sure that nobody reads it.</summary>
    public static Value Unassigned { get; } = new Nothing();

    /// <summary>A factor for the whole form: NaN for the parameters with which its C# would throw, and otherwise 1.</summary>
    public Slot Guard { get; } = new(-1, Unassigned);

    public Slot Allocate(Value content)
    {
        budget.Spend(1);
        return new Slot(_slots++, content);
    }

    public ListValue List(IEnumerable<Value> items) => new([.. items.Select(Allocate)]);

    public void Write(Slot slot, Value value)
    {
        // A slot that was made inside a branch does not exist for the other one.
        if (
            _branches.Count > 0
            && _branches.Peek() is var branch
            && slot.Birth < branch.Start
            && !branch.Before.ContainsKey(slot)
        )
        {
            branch.Before[slot] = slot.Content;
        }

        slot.Content = value;
    }

    public Value Fork(Quantity condition, int site, Func<Value> whenTrue, Func<Value> whenFalse)
    {
        if (condition.Node.IsConstant)
        {
            return condition.Node.IsZero ? whenFalse() : whenTrue();
        }

        using var level = budget.Descend();
        var (first, second) = (Isolated(whenTrue), Isolated(whenFalse));
        if ((first.Thrown ?? second.Thrown) is { } thrown)
        {
            return first.Thrown is null
                ? Survive(first, Logic.Not(condition.Node), thrown)
                : Survive(second, condition.Node, thrown);
        }

        foreach (var slot in first.Writes.Keys.Union(second.Writes.Keys).OrderBy(slot => slot.Birth))
        {
            budget.Spend(1);
            Value After(Outcome outcome) => outcome.Writes.TryGetValue(slot, out var value) ? value : slot.Content;
            Write(slot, Logic.Merge(condition, After(first), After(second), site));
        }

        var result = Logic.Merge(condition, first.Result, second.Result, site);
        return result is Conflict conflict ? throw conflict.Error : result;
    }

    // A kernel cannot throw. It adds log(−1) to the guard instead, and the runtime traces that NaN to the throw's text.
    private Value Survive(Outcome other, Node fails, FormException thrown)
    {
        foreach (var write in other.Thrown is null ? other.Writes : throw thrown)
        {
            Write(write.Key, write.Value);
        }

        var firstId = graph.Count;
        Quantity alarm = graph.Apply(Op.Log, Logic.Choose(fails, -graph.One, graph.One));
        origins.Record(alarm, firstId, thrown.Throw!);
        Write(Guard, Algebra.Add((Quantity)Guard.Content, alarm).At(thrown.Site, []));
        return other.Result;
    }

    private Outcome Isolated(Func<Value> run)
    {
        var branch = new Branch(_slots, []);
        _branches.Push(branch);
        try
        {
            return new Outcome(
                run(),
                branch.Before.Keys.ToDictionary(slot => slot, slot => slot.Content),
                Thrown: null
            );
        }
        catch (FormException error) when (error.Throw is not null)
        {
            return new Outcome(Unassigned, [], error);
        }
        finally
        {
            _branches.Pop();
            foreach (var entry in branch.Before)
            {
                entry.Key.Content = entry.Value;
            }
        }
    }

    private sealed record Branch(long Start, Dictionary<Slot, Value> Before);

    private sealed record Outcome(Value Result, Dictionary<Slot, Value> Writes, FormException? Thrown);
}
