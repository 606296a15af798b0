using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>What a C# expression stands for while a form is expanded.</summary>
internal abstract class Value
{
    public T As<T>()
        where T : Value => this as T ?? throw Unusable();

    /// <summary>
    /// The error for a value that is not of the kind that its use needs. C# has checked the types, so such a value is
    /// null or exists only at run time.
    /// </summary>
    public virtual FormException Unusable() =>
        new(Rule.UnsupportedCode, "This uses a value that is null or was never assigned. Give it a value first.");
}

/// <summary>The absence of a value. Its two cases are told apart by reference.</summary>
internal sealed class Nothing : Value
{
    private Nothing() { }

    /// <summary>Null, and the result of a statement.</summary>
    public static Nothing Null { get; } = new();

    /// <summary>What a variable holds before its first assignment. C# makes sure that nobody reads it.</summary>
    public static Nothing Unassigned { get; } = new();
}

/// <summary>A string, such as the name of a region.</summary>
internal sealed class TextValue(string text) : Value
{
    public string Text { get; } = text;
}

internal sealed class TupleValue(Value[] items) : Value
{
    public Value[] Items { get; } = items;
}

/// <summary>An array or list that the form made. An array with several indices is a list of lists.</summary>
internal sealed class ListValue(Variable[] elements) : Value
{
    public Variable[] Elements { get; } = elements;

    public IEnumerable<Value> Items => Elements.Select(element => element.Read());

    public Variable ElementAt(IReadOnlyList<Value> indices)
    {
        var element = ElementAt(indices[0]);
        foreach (var index in indices.Skip(1))
        {
            element = element.Read().As<ListValue>().ElementAt(index);
        }

        return element;
    }

    private Variable ElementAt(Value index) => Elements[index.As<Quantity>().ToIndex(Elements.Length, "this array")];
}

/// <summary>A delegate, with the variables that it captured.</summary>
internal sealed class Closure(Func<Value[], Value> invoke) : Value
{
    public Value Invoke(params Value[] arguments) => invoke(arguments);
}

/// <summary>
/// What two branches left in a variable when no single value can stand for both. Only reading it is an error.
/// </summary>
internal sealed class Conflict(FormException error) : Value
{
    public FormException Error { get; } = error;
}
