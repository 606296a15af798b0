using FormCompiler.Compiler.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace FormCompiler.Generators.Reading;

/// <summary>What a Roslyn symbol is to the form language.</summary>
internal static class Symbols
{
    public static readonly string[] RankNames = ["Scalar", "Vector", "Tensor"];

    private static readonly HashSet<string> ListNames =
    [
        "Span",
        "ReadOnlySpan",
        "List",
        "ImmutableArray",
        "IEnumerable",
        "IList",
        "IReadOnlyList",
        "IReadOnlyCollection",
    ];

    /// <summary>The name of one of the library's own types, or null for any other.</summary>
    public static string? LibraryName(this ITypeSymbol? type)
    {
        var isInLibraryNamespace =
            type?.ContainingNamespace is { Name: "FormCompiler", ContainingNamespace.IsGlobalNamespace: true };
        return isInLibraryNamespace && type!.ContainingType is null ? type.Name : null;
    }

    public static bool IsNotation(this ITypeSymbol? type) =>
        type.LibraryName() is "Notation" or "Scalar" or "Vector" or "Tensor" or "Condition" or "Form" or "Measure";

    public static bool IsField(this ITypeSymbol? type) =>
        type.Kind() is DataType.ScalarField or DataType.VectorField or DataType.TensorField;

    /// <summary>Whether values of the type hold notation, which has no value at run time.</summary>
    public static bool IsSymbolic(this ITypeSymbol type) =>
        type switch
        {
            IArrayTypeSymbol array => array.ElementType.IsSymbolic(),
            INamedTypeSymbol named => named.IsNotation() || named.TypeArguments.Any(IsSymbolic),
            _ => false,
        };

    /// <summary>0, 1 or 2 for Scalar, Vector or Tensor, and otherwise −1.</summary>
    public static int Rank(this ITypeSymbol type) => Array.IndexOf(RankNames, type.LibraryName());

    public static DataType Kind(this ITypeSymbol? type) =>
        type?.SpecialType switch
        {
            SpecialType.System_Boolean => DataType.Bool,
            SpecialType.System_Int32 or SpecialType.System_Int64 => DataType.Integer,
            SpecialType.System_Single => DataType.Single,
            SpecialType.System_Double => DataType.Double,
            _ when type?.TypeKind == TypeKind.Enum => DataType.Integer,
            _ when type?.Name == "Complex" && type.ToDisplayString() == "System.Numerics.Complex" => DataType.Complex,
            _ => type.LibraryName() switch
            {
                "ScalarField" => DataType.ScalarField,
                "VectorField" => DataType.VectorField,
                "TensorField" => DataType.TensorField,
                "ComplexField" => DataType.ComplexField,
                "LookupTable" => DataType.LookupTable,
                _ => DataType.Other,
            },
        };

    public static TypeModel Model(this ITypeSymbol type) => new(type.Kind(), type.FullName());

    public static bool IsNumber(this ITypeSymbol? type) => type.Kind().IsNumber();

    public static bool IsString(this ITypeSymbol? type) => type?.SpecialType == SpecialType.System_String;

    /// <summary>Whether the type keeps every item that it is given, in order.</summary>
    public static bool IsList(this ITypeSymbol? type) =>
        type switch
        {
            IArrayTypeSymbol array => array.Rank == 1,
            INamedTypeSymbol { Arity: 1 } generic => ListNames.Contains(generic.Name)
                && generic.ContainingNamespace.ToDisplayString().StartsWith("System", StringComparison.Ordinal),
            _ => false,
        };

    public static bool Has(this ISymbol symbol, string attribute) =>
        symbol.GetAttributes().Any(data => data.AttributeClass.LibraryName() == attribute + "Attribute");

    public static bool Is(this ISymbol? symbol, ISymbol? other) =>
        SymbolEqualityComparer.Default.Equals(symbol?.OriginalDefinition, other?.OriginalDefinition);

    public static string FullName(this ITypeSymbol type) =>
        type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    public static string Escaped(string name) =>
        SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;

    public static IEnumerable<INamedTypeSymbol> AndBases(this ITypeSymbol type) =>
        Chain(type as INamedTypeSymbol, link => link.BaseType);

    public static IEnumerable<INamedTypeSymbol> AndContainers(this INamedTypeSymbol type) =>
        Chain(type, link => link.ContainingType);

    /// <summary>Whether the member is <paramref name="other"/> or overrides it.</summary>
    public static bool Overrides(this ISymbol member, ISymbol other) =>
        Chain(member, link =>
                (link as IMethodSymbol)?.OverriddenMethod ?? (ISymbol?)(link as IPropertySymbol)?.OverriddenProperty
            )
            .Any(other.Is);

    private static IEnumerable<T> Chain<T>(T? first, Func<T, T?> next)
        where T : class
    {
        for (var link = first; link is not null; link = next(link))
        {
            yield return link;
        }
    }
}
