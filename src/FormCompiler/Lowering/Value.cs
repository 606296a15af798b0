using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>What a C# expression stands for while a form is expanded.</summary>
internal abstract class Value
{
    /// <summary>C# has checked the types, so a value of another kind is null or an object that exists only at run time.</summary>
    public T As<T>()
        where T : Value =>
        this as T
        ?? throw (
            this is Instance instance
                ? new FormException(
                    Rule.NotConstant,
                    $"'{instance.Name}' is known only at run time, but is needed here at build time. Write it as a constant, or as a property with => and a list of constants."
                )
                : new FormException(
                    Rule.UnsupportedCode,
                    $"This uses a value that is null or was never assigned. Give it a value first."
                )
        );
}

/// <summary>Null, and the result of a statement.</summary>
internal sealed class Nothing : Value
{
    public static Nothing Value { get; } = new();
}

internal sealed class TextValue(string text) : Value
{
    public string Text { get; } = text;
}

internal sealed class TupleValue(Value[] items) : Value
{
    public Value[] Items { get; } = items;
}

/// <summary>An array or list that the form made. An array with several indices is a list of lists.</summary>
internal sealed class ListValue(Slot[] slots) : Value
{
    public Slot[] Slots { get; } = slots;

    public IEnumerable<Value> Items => Slots.Select(slot => slot.Read());
}

internal sealed class Closure(Func<Value[], Value> invoke) : Value
{
    public Value Invoke(params Value[] arguments) => invoke(arguments);
}

/// <summary>An object that exists only at run time, and how the problem class reaches it.</summary>
internal sealed class Instance(string name, string accessor, string typeName, bool isFixed) : Value
{
    public static Instance Problem { get; } = new("this", "this", "", isFixed: true);

    public string Name { get; } = name;

    public string Accessor { get; } = accessor;

    public string TypeName { get; } = typeName;

    public bool IsFixed { get; } = isFixed;
}

/// <summary>What two branches left in a variable when no single value can stand for both. Only reading it is an error.</summary>
internal sealed class Conflict(FormException error) : Value
{
    public FormException Error { get; } = error;
}
