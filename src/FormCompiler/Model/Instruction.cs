namespace FormCompiler.Compiler.Model;

/// <summary>
/// One expression or statement of a form or helper. Instructions lie in a flat list and name each other by their
/// place in it, their site, so that comparing two models needs no recursion and no source position.
/// </summary>
/// <param name="Code">What it does, and what the other fields mean.</param>
/// <param name="Operands">The sites of its parts.</param>
internal sealed record Instruction(Code Code, EquatableArray<int> Operands)
{
    public Instruction(Code code, params int[] operands)
        : this(code, new EquatableArray<int>(operands)) { }

    public int Index { get; init; }

    public double Number { get; init; }

    public string Text { get; init; } = "";

    /// <summary>The C# type of the result, where it changes the arithmetic.</summary>
    public DataType Type { get; init; }

    /// <summary>The shortened source text, where the result may leave the finite numbers.</summary>
    public string? Origin { get; init; }

    public int this[int operand] => Operands[operand];

    public static Instruction Refusal(Rule rule, string message) =>
        new(Code.Refusal) { Index = (int)rule, Text = message };
}

internal enum Code
{
    /// <summary>Cannot be compiled: an error by the rule Index with the message Text, if it is ever reached.</summary>
    Refusal,

    Null,
    Number,
    Text,

    /// <summary>The digits of a whole number.</summary>
    Digits,

    /// <summary>The variable Index.</summary>
    Local,

    /// <summary>The variable Index, which a caller has filled.</summary>
    Parameter,

    /// <summary>Makes the variable Index afresh. It stands where a variable is assigned, or alone.</summary>
    Declare,

    /// <summary>Takes an assignment and forgets it.</summary>
    Discard,

    /// <summary>[variable], passed as ref or out.</summary>
    Reference,

    /// <summary>[target, value].</summary>
    Assign,

    /// <summary>[target, value], combined by the operator Text. The result is the new value or, if Index is 1, the old one.</summary>
    Update,

    /// <summary>[left, right] with the operator Text.</summary>
    Binary,

    /// <summary>The word Text of the notation or of System.Math, applied to the operands.</summary>
    Word,

    /// <summary>[number], converted to Type.</summary>
    Convert,

    IsNull,

    /// <summary>[condition, then, else], as an expression or a statement.</summary>
    Branch,

    /// <summary>Evaluates each operand and gives the last.</summary>
    Sequence,

    /// <summary>[preferred, fallback]: the second where the first cannot be compiled.</summary>
    Attempt,

    Tuple,

    /// <summary>A list of the operands, with any <see cref="Spread"/> unpacked.</summary>
    List,

    Spread,

    /// <summary>An array with the operands as its lengths, filled with the default of Type.</summary>
    NewArray,

    /// <summary>The object whose member is running.</summary>
    This,

    /// <summary>[object], which must be the problem itself; otherwise an error with the message Text.</summary>
    Problem,

    /// <summary>[object, indices...], or nothing if static: the member Index, or the part of a local list or tuple that it names.</summary>
    Member,

    /// <summary>[value], computed when its owner was constructed.</summary>
    Initializer,

    /// <summary>[value], for the parameter at position Index. Arguments are listed in their order of evaluation.</summary>
    Argument,

    /// <summary>[object or null, arguments...] for the function Index.</summary>
    Call,

    /// <summary>[object or null]: the function Index as a value.</summary>
    Delegate,

    /// <summary>[delegate, arguments...].</summary>
    Invoke,

    Block,

    /// <summary>[condition, body, step]. If Index is 1, the first round is not tested.</summary>
    Loop,

    /// <summary>[target, list, body].</summary>
    ForEach,

    /// <summary>[body], which a break leaves.</summary>
    Switch,

    /// <summary>[value].</summary>
    Return,

    /// <summary>As a statement or an expression. What it throws is left out.</summary>
    Throw,

    Break,
    Continue,
}

/// <summary>The C# types that lowering tells apart.</summary>
internal enum DataType
{
    Other,
    Bool,
    Integer,
    Single,
    Double,
    ScalarField,
    VectorField,
    TensorField,
}
