namespace FormCompiler.Compiler.Model;

/// <summary>
/// One expression or statement of a form or helper. Each kind is a record that holds plain values only, and names its
/// parts by <see cref="Site"/>, so that instructions compare by value.
/// </summary>
internal abstract record Instruction;

/// <summary>Code that cannot be compiled. It is an error only if a form reaches it.</summary>
internal sealed record Refusal(Rule Rule, string Message) : Instruction;

/// <summary>Gives a site to a source position that has no code, such as a form's name. It is never run.</summary>
internal sealed record PositionMarker : Instruction;
