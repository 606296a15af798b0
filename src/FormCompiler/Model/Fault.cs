namespace FormCompiler.Compiler.Model;

/// <summary>A mistake in a problem class.</summary>
/// <param name="Rule">Which kind.</param>
/// <param name="Site">The instruction at whose source position it is reported.</param>
/// <param name="Message">The cause and the cure.</param>
internal sealed record Fault(Rule Rule, int Site, string Message);

/// <summary>The kinds of mistake. The value is the number in the diagnostic's id, and never changes.</summary>
internal enum Rule
{
    NotPartial = 1,
    UnsupportedClass = 2,
    EquationCount = 3,
    Signature = 4,
    UnsuitableElement = 5,
    NoSuchUnknown = 6,
    NameClash = 7,
    NotLinear = 8,
    MissingTestFunction = 9,
    UnusedFunction = 10,
    ShapeMismatch = 11,
    IndexOutOfRange = 12,
    WrongDimension = 13,
    FacetQuantity = 14,
    MisplacedSide = 15,
    MissingSide = 16,
    Recursion = 17,
    UnsupportedCall = 18,
    ExternalHelper = 19,
    UnsupportedCode = 20,
    NotConstant = 21,
    UnreadableMember = 22,
    InvalidMeasure = 23,
    InvalidDerivative = 24,
    InvalidNumber = 25,
    TooLarge = 26,
    InvalidCode = 27,
    InternalError = 28,
    OutsideForm = 29,
}
