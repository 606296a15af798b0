using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Model;
using FormCompiler.Elements;
using Microsoft.CodeAnalysis;

namespace FormCompiler.Generators.Reading;

/// <summary>Reads an unknown's element from its attribute, and checks that it suits the unknown and the cell.</summary>
internal static class ElementReader
{
    private static readonly Dictionary<string, ElementFamily> Families = Enum.GetValues(typeof(ElementFamily))
        .Cast<ElementFamily>()
        .ToDictionary(family => family + "Attribute");

    public static bool HasElement(IParameterSymbol parameter) => ElementsOf(parameter).Any();

    public static Unknown Read(IParameterSymbol parameter, string property, int dimension, FaultList faults)
    {
        var attributes = ElementsOf(parameter).ToList();
        var (family, rank) = (Families[attributes[0].AttributeClass!.Name], parameter.Type.Rank());
        var degree = attributes[0].ConstructorArguments is [{ Value: int given }] ? given : 0;
        var isMapped =
            family is ElementFamily.RaviartThomas or ElementFamily.BrezziDouglasMarini or ElementFamily.Nedelec;
        var (lowest, highest) = isMapped ? (1, 4) : (family == ElementFamily.Lagrange ? 1 : 0, 8);
        FormattableString? flaw =
            attributes.Count > 1
                ? $"'{parameter.Name}' has more than one element. Keep one; a mixed problem has one parameter for each field."
            : rank < 0
                ? $"An unknown is a Scalar, a Vector or a Tensor of FormCompiler, not '{parameter.Type.ToDisplayString()}'. Change the type of '{parameter.Name}'."
            : isMapped && rank == 0
                ? $"{family} is an element of vector fields. Make '{parameter.Name}' a Vector or a Tensor, or use [Lagrange]."
            : isMapped && dimension == 1
                ? $"{family} needs triangles or tetrahedra. On intervals, use [Lagrange] for a flux and [DiscontinuousLagrange] for a curl-conforming field."
            : degree < lowest || degree > highest
                ? $"{family} has the degrees {lowest} to {highest}, not {degree}. {(degree == 0 && !isMapped ? "For piecewise constants, use [DiscontinuousLagrange(0)]." : "Choose one of those.")}"
            : (FormattableString?)null;
        if (flaw is not null)
        {
            faults.Add(Rule.UnsuitableElement, parameter, flaw);
        }

        return new Unknown(parameter.Name, property, family, degree, Math.Max(rank, 0));
    }

    private static IEnumerable<AttributeData> ElementsOf(IParameterSymbol parameter) =>
        parameter
            .GetAttributes()
            .Where(attribute => Families.ContainsKey(attribute.AttributeClass.LibraryName() ?? ""));
}
