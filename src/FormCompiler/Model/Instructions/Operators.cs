// The operators of C# and of the notation. && and || are not among them, since they are branches.

namespace FormCompiler.Compiler.Model;

internal enum UnaryOperator
{
    Negate,
    Not,

    /// <summary>The implicit conversion of a number to a form, which only 0 allows.</summary>
    ToForm,
}

internal enum BinaryOperator
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
    ExclusiveOr,
    ShiftLeft,
    ShiftRight,
}
