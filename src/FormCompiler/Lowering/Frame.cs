using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>One running function: its variables, and under which conditions it has left the statement at hand.</summary>
/// <param name="function">Its index.</param>
/// <param name="receiver">The value of this.</param>
/// <param name="caller">Null for a form, and for a function that was called through a delegate.</param>
/// <param name="variables">Those that it sees, by their index.</param>
/// <param name="store">Holds its flags.</param>
/// <param name="no">The truth value that each flag starts with.</param>
internal sealed class Frame(
    int function,
    Value receiver,
    Frame? caller,
    Dictionary<int, Slot> variables,
    Store store,
    Quantity no
)
{
    private readonly int _function = function;
    private readonly Frame? _caller = caller;

    public Value Receiver { get; } = receiver;

    public Dictionary<int, Slot> Variables { get; } = variables;

    public Slot Result { get; } = store.Allocate(Store.Unassigned);

    public Slot Returned { get; } = store.Allocate(no);

    public Slot Broke { get; } = store.Allocate(no);

    public Slot Continued { get; } = store.Allocate(no);

    public Slot this[int variable] =>
        Variables.TryGetValue(variable, out var slot)
            ? slot
            : throw new FormException(
                Rule.UnsupportedCode,
                $"This variable's declaration was skipped. Declare it before the switch or the call."
            );

    public bool IsInside(int other)
    {
        var frame = this;
        while (frame is not null && frame._function != other)
        {
            frame = frame._caller;
        }

        return frame is not null;
    }
}
