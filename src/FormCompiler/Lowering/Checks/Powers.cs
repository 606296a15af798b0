namespace FormCompiler.Compiler.Lowering;

/// <summary>The powers of some symbols that the terms of an expression have, judged from its structure alone.</summary>
[Flags]
internal enum Powers
{
    None = 0,
    Zeroth = 1,
    First = 2,
    Second = 4,

    /// <summary>A higher power, or a function that is no power.</summary>
    Other = 8,
}
