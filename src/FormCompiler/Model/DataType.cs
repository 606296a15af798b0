namespace FormCompiler.Compiler.Model;

/// <summary>The C# types that lowering tells apart.</summary>
internal enum DataType
{
    Other,
    Bool,

    /// <summary>An int, a long or an enum.</summary>
    Integer,

    Single,
    Double,
    ScalarField,
    VectorField,
    TensorField,
    LookupTable,
    Complex,
    ComplexField,
}

internal static class DataTypeExtensions
{
    /// <summary>A bool counts as a number, since lowering holds it as 1 or 0.</summary>
    public static bool IsNumber(this DataType type) =>
        type is DataType.Bool or DataType.Integer or DataType.Single or DataType.Double;
}
