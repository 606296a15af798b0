using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Model;
using FormCompiler.Elements;
using Microsoft.CodeAnalysis;
using static System.FormattableString;

namespace FormCompiler.Generators.Reading;

/// <summary>Reads an unknown's element from its attribute, and checks that it suits the unknown and the cell.</summary>
internal static class ElementReader
{
    private const int HighestDegree = 8;

    private static readonly Dictionary<string, ElementFamily> Families = Enum.GetValues(typeof(ElementFamily))
        .Cast<ElementFamily>()
        .ToDictionary(family => family + "Attribute");

    public static bool HasElement(IParameterSymbol parameter) => ElementsOf(parameter).Count > 0;

    public static Unknown Read(IParameterSymbol parameter, string property, int dimension, FaultList faults)
    {
        var attribute = ElementsOf(parameter)[0];
        var family = Families[attribute.AttributeClass!.Name];
        var degree = attribute.ConstructorArguments is [{ Value: int given }] ? given : 0;
        var region = attribute.NamedArguments.FirstOrDefault(argument => argument.Key == "On").Value.Value as string;
        var regionFlaw = region is "" ? "On names no region. Name a cell region, or remove it." : null;
        var flaw = TypeFlaw(parameter, family, dimension) ?? DegreeFlaw(family, degree) ?? regionFlaw;
        if (flaw is not null)
        {
            faults.Add(Rule.UnsuitableElement, parameter, flaw);
        }

        return new Unknown(parameter.Name, property, family, degree, Math.Max(parameter.Type.Rank(), 0))
        {
            Region = region,
        };
    }

    private static bool HasPiolaMap(ElementFamily family) =>
        family is ElementFamily.RaviartThomas or ElementFamily.BrezziDouglasMarini or ElementFamily.Nedelec;

    private static string? TypeFlaw(IParameterSymbol parameter, ElementFamily family, int dimension)
    {
        var name = parameter.Name;
        var rank = parameter.Type.Rank();
        if (ElementsOf(parameter).Count > 1)
        {
            return $"'{name}' has more than one element. Keep one; a mixed problem has one parameter for each field.";
        }

        if (rank < 0)
        {
            var type = parameter.Type.ToDisplayString();
            return $"An unknown is a Scalar, a Vector or a Tensor of FormCompiler, not '{type}'. "
                + $"Change the type of '{name}'.";
        }

        if (HasPiolaMap(family) && rank == 0)
        {
            return $"{family} is an element of vector fields. Make '{name}' a Vector or a Tensor, or use [Lagrange].";
        }

        if (HasPiolaMap(family) && dimension == 1)
        {
            return $"{family} needs triangles or tetrahedra. "
                + "On intervals, use [Lagrange] for a flux and [DiscontinuousLagrange] for a curl-conforming field.";
        }

        return null;
    }

    private static string? DegreeFlaw(ElementFamily family, int degree)
    {
        var lowest = HasPiolaMap(family) || family == ElementFamily.Lagrange ? 1 : 0;
        if (lowest <= degree && degree <= HighestDegree)
        {
            return null;
        }

        var cure =
            degree == 0 && family == ElementFamily.Lagrange
                ? "For piecewise constants, use [DiscontinuousLagrange(0)]."
                : "Choose one of those.";
        return Invariant($"{family} has the degrees {lowest} to {HighestDegree}, not {degree}. {cure}");
    }

    private static List<AttributeData> ElementsOf(IParameterSymbol parameter) =>
        [
            .. parameter
                .GetAttributes()
                .Where(attribute => Families.ContainsKey(attribute.AttributeClass.LibraryName() ?? "")),
        ];
}
