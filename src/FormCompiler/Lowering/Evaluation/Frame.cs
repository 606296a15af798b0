using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>
/// One running function: its variables, and the flags that say under which conditions it has jumped. Each flag holds a
/// truth value, which may depend on what is known only at run time.
/// </summary>
internal sealed class Frame(FunctionModel function, Scope scope, Frame? caller, Store store)
{
    /// <summary>The value of this, and the variables that the function sees.</summary>
    public Scope Scope { get; } = scope;

    public Variable Result { get; } = store.Allocate(Nothing.Unassigned);

    public Variable HasReturned { get; } = store.Allocate(store.False);

    public Variable HasBroken { get; } = store.Allocate(store.False);

    public Variable HasContinued { get; } = store.Allocate(store.False);

    private FunctionModel Function { get; } = function;

    /// <summary>Null for a form, and for a function that was called through a delegate.</summary>
    private Frame? Caller { get; } = caller;

    public Variable this[VariableId id]
    {
        get
        {
            if (!Scope.Variables.TryGetValue(id, out var variable))
            {
                throw new FormException(
                    Rule.UnsupportedCode,
                    "This variable's declaration was skipped. Declare it before the switch or the call."
                );
            }

            return variable;
        }
    }

    /// <summary>Whether this frame or one of its callers runs the function.</summary>
    public bool IsInside(FunctionModel other)
    {
        for (var frame = this; frame is not null; frame = frame.Caller)
        {
            if (frame.Function.Body == other.Body)
            {
                return true;
            }
        }

        return false;
    }
}

/// <summary>What the names in a function's body stand for: this, and the variables.</summary>
internal sealed record Scope(Value Receiver, Dictionary<VariableId, Variable> Variables);
