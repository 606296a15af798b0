namespace FormCompiler.Compiler.Model;

/// <summary>A property, field or primary constructor parameter, and how generated code can read it.</summary>
/// <param name="Name">What the user calls it.</param>
/// <param name="Type">The type of its value.</param>
/// <param name="Accessor">
/// The C# that reads it inside the problem class, if it is static or the problem's own; otherwise null.
/// </param>
/// <param name="OwnerTypeName">The type through which the problem class can read it from any object, or null.</param>
/// <param name="IsReadOnly">Whether it keeps the value that it was constructed with.</param>
internal sealed record MemberModel(
    string Name,
    TypeModel Type,
    string? Accessor,
    string? OwnerTypeName,
    bool IsReadOnly
)
{
    /// <summary>Its position in a tuple, if it is an item of one.</summary>
    public int? TupleItem { get; init; }

    /// <summary>Whether its getter could not be inlined, so that it may depend on other parameters unseen.</summary>
    public bool IsOpaque { get; init; }
}

/// <summary>A C# type: what it is to lowering, and its fully qualified name for generated code.</summary>
internal sealed record TypeModel(DataType Kind, string FullName);
