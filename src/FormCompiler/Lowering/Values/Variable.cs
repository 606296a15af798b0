namespace FormCompiler.Compiler.Lowering;

/// <summary>
/// A place that holds a value: a local, a parameter or an element of an array. It is itself a value where it is the
/// target of an assignment or a ref argument.
/// </summary>
internal sealed class Variable(long serialNumber, Value content) : Value
{
    /// <summary>How many variables were made before this one.</summary>
    public long SerialNumber { get; } = serialNumber;

    /// <summary>Only the <see cref="Store"/> sets this, since it must be able to undo what a branch wrote.</summary>
    public Value Content { get; set; } = content;

    public Value Read()
    {
        if (Content is Conflict conflict)
        {
            throw conflict.Error;
        }

        return Content;
    }
}
