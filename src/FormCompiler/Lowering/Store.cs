namespace FormCompiler.Compiler.Lowering;

/// <summary>A variable or an element of an array.</summary>
internal sealed class Slot(long birth, Value content) : Value
{
    public long Birth { get; } = birth;

    public Value Content { get; set; } = content;

    public Value Read() => Content is Conflict conflict ? throw conflict.Error : Content;
}

/// <summary>Holds the variables. Where a condition is known only at run time, it runs both branches and merges what they wrote.</summary>
internal sealed class Store(Budget budget)
{
    private readonly Stack<Branch> _branches = [];
    private long _slots;

    /// <summary>What a variable holds before its first assignment. C# makes sure that nobody reads it.</summary>
    public static Value Unassigned { get; } = new Nothing();

    public Slot Allocate(Value content)
    {
        budget.Spend(1);
        return new Slot(_slots++, content);
    }

    public ListValue List(IEnumerable<Value> items) => new([.. items.Select(Allocate)]);

    public void Write(Slot slot, Value value)
    {
        // A slot that was made inside a branch does not exist for the other one.
        if (_branches.Count > 0 && _branches.Peek() is var branch && slot.Birth < branch.Start && !branch.Before.ContainsKey(slot))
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
        var (first, firstWrites) = Isolated(whenTrue);
        var (second, secondWrites) = Isolated(whenFalse);
        foreach (var slot in firstWrites.Keys.Union(secondWrites.Keys).OrderBy(slot => slot.Birth))
        {
            budget.Spend(1);
            Value After(Dictionary<Slot, Value> writes) => writes.TryGetValue(slot, out var value) ? value : slot.Content;
            Write(slot, Selection.Merge(condition, After(firstWrites), After(secondWrites), site));
        }

        var result = Selection.Merge(condition, first, second, site);
        return result is Conflict conflict ? throw conflict.Error : result;
    }

    private (Value Result, Dictionary<Slot, Value> Writes) Isolated(Func<Value> run)
    {
        var branch = new Branch(_slots, []);
        _branches.Push(branch);
        try
        {
            return (run(), branch.Before.Keys.ToDictionary(slot => slot, slot => slot.Content));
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
}
