// The instructions for literals, operators, choices and collections.
// An Origin is the shortened source text of an operation that may leave the finite numbers, and null for any other.
// A ResultType matters where C#'s arithmetic depends on it, as in the division of whole numbers.

namespace FormCompiler.Compiler.Model;

/// <summary>Null. It also stands for a part that is absent, such as a missing else or a static receiver.</summary>
internal sealed record NullLiteral : Instruction;

/// <summary>A numeric constant, or a truth value as 1 or 0.</summary>
internal sealed record NumberLiteral(double Value) : Instruction
{
    public static NumberLiteral True { get; } = new(1);

    public static NumberLiteral False { get; } = new(0);
}

internal sealed record TextLiteral(string Text) : Instruction;

/// <summary>The digits of a whole number, as a part of a region's name.</summary>
internal sealed record IntegerToText(Site Integer) : Instruction;

/// <summary>The value of another site unchanged, as for an implicit conversion or a unary plus.</summary>
internal sealed record Alias(Site Target) : Instruction;

/// <summary>Evaluates the first part for its effects, and gives the value of the second.</summary>
internal sealed record Sequence(Site First, Site Result) : Instruction;

internal sealed record UnaryOperation(UnaryOperator Operator, Site Operand) : Instruction;

internal sealed record BinaryOperation(
    BinaryOperator Operator,
    Site Left,
    Site Right,
    DataType ResultType = DataType.Other,
    string? Origin = null
) : Instruction;

/// <summary>An explicit conversion between numeric types.</summary>
internal sealed record NumericCast(Site Operand, DataType ResultType) : Instruction;

internal sealed record NullTest(Site Operand) : Instruction;

/// <summary>A conditional expression or an if statement. Switches and short-circuit logic become these too.</summary>
internal sealed record Branch(Site Condition, Site WhenTrue, Site WhenFalse) : Instruction;

/// <summary>The preferred value, or the fallback if the preferred one cannot be compiled.</summary>
internal sealed record Attempt(Site Preferred, Site Fallback) : Instruction;

/// <summary>A throw, as a statement or an expression. Only a description of it is kept, for messages.</summary>
internal sealed record Throw(string Description) : Instruction;

/// <summary>A tuple of values or, as the target of an assignment, of variables.</summary>
internal sealed record TupleCreation(EquatableArray<Site> Items) : Instruction;

/// <summary>An array or list of the items, with each <see cref="Spread"/> among them unpacked.</summary>
internal sealed record ListCreation(EquatableArray<Site> Items) : Instruction;

internal sealed record Spread(Site List) : Instruction;

/// <summary>An array with one length for each index, filled with the default of its element type.</summary>
internal sealed record ArrayCreation(EquatableArray<Site> Lengths, DataType ElementType) : Instruction;
