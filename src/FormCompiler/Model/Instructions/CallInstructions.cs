// The instructions that call the notation, System.Math, helpers and delegates.

namespace FormCompiler.Compiler.Model;

/// <summary>An argument and the position of its parameter. Calls list them in their order of evaluation.</summary>
internal readonly record struct Argument(int Position, Site Value);

/// <summary>A word: a method or property of the notation or of System.Math, which lowering knows by name.</summary>
/// <param name="Word">The member's name.</param>
/// <param name="Receiver">The value before the dot, or null for a static member.</param>
/// <param name="Arguments">The arguments of a method.</param>
/// <param name="ResultType">The C# type of the result.</param>
/// <param name="Origin">The shortened source text of a method call, which may leave the finite numbers.</param>
internal sealed record WordCall(
    string Word,
    Site? Receiver,
    EquatableArray<Argument> Arguments,
    DataType ResultType,
    string? Origin
) : Instruction;

/// <summary>An indexer of the notation: a part of a vector or tensor, or the regions of a measure.</summary>
internal sealed record Subscript(Site Receiver, EquatableArray<Argument> Arguments) : Instruction;

/// <summary>A call of a helper, which is inlined.</summary>
internal sealed record FunctionCall(FunctionModel Function, Site Receiver, EquatableArray<Argument> Arguments)
    : Instruction;

/// <summary>A lambda or a method group as a value.</summary>
internal sealed record DelegateCreation(FunctionModel Function, Site Receiver) : Instruction;

internal sealed record DelegateCall(Site Delegate, EquatableArray<Argument> Arguments) : Instruction;

/// <summary>The receiver of an override that was chosen for the problem. Any other object is refused.</summary>
internal sealed record ProblemReceiver(Site Receiver, Refusal Otherwise) : Instruction;
