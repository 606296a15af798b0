// The instructions that read and write variables, members and the elements of arrays.

namespace FormCompiler.Compiler.Model;

internal sealed record LocalReference(VariableId Variable) : Instruction;

internal sealed record ParameterReference(VariableId Variable) : Instruction;

/// <summary>Makes a variable afresh. It stands alone, or as the target of an assignment.</summary>
internal sealed record Declaration(VariableId Variable) : Instruction;

/// <summary>The target of an assignment whose value is forgotten.</summary>
internal sealed record Discard : Instruction;

/// <summary>A ref or out argument: the variable itself, not its value.</summary>
internal sealed record ByReference(Site Target) : Instruction;

internal sealed record Assignment(Site Target, Site Value) : Instruction;

/// <summary>
/// An assignment such as <c>a += b</c> or <c>i++</c>. The operation's left operand is the target, and is located once.
/// </summary>
internal sealed record CompoundAssignment(BinaryOperation Operation) : Instruction
{
    /// <summary>Whether the result is the value from before the assignment, as for <c>i++</c>.</summary>
    public bool IsPostfix { get; init; }
}

/// <summary>The object whose member is running.</summary>
internal sealed record ThisReference : Instruction;

/// <summary>Reads a member that is not inlined. A static one has no owner.</summary>
internal sealed record MemberAccess(MemberModel Member, Site? Owner) : Instruction;

/// <summary>An element of an array or list, which the form has made or which exists only at run time.</summary>
/// <param name="List">The array or list.</param>
/// <param name="Indices">One index for each dimension.</param>
/// <param name="ElementType">The type of the element.</param>
/// <param name="ListTypeName">The type through which generated code can index it, or null if it cannot.</param>
internal sealed record ElementAccess(
    Site List,
    EquatableArray<Site> Indices,
    TypeModel ElementType,
    string? ListTypeName
) : Instruction;

/// <summary>A value that was computed when its owner was constructed, and so may read nothing that changes.</summary>
internal sealed record InitialValue(Site Value) : Instruction;
