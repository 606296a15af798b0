using FormCompiler.Compiler.Graphs;
using FormCompiler.Elements;

namespace FormCompiler.Compiler.Forms;

/// <summary>A checked problem whose integrands are scalar graphs in physical quantities: what lowering hands to the back end.</summary>
/// <param name="Class">Where the generated members go.</param>
/// <param name="Dimension">Of the cell.</param>
/// <param name="Graph">Holds every node below.</param>
/// <param name="Unknowns">In the order of <see cref="Symbol.Index"/>, for unknowns and test functions alike.</param>
/// <param name="Parameters">In the order of <see cref="Symbol.Index"/>.</param>
/// <param name="Data">In the order of <see cref="Symbol.Index"/>.</param>
/// <param name="Equation">A residual, linear in the test functions, or an energy, free of them.</param>
/// <param name="IsEnergy">Which of the two the equation is.</param>
/// <param name="Goals">Free of test functions.</param>
/// <param name="Origins">The source text of operations that can leave the finite numbers, such as a logarithm or a quotient.</param>
internal sealed record LoweredProblem(
    ProblemClass Class,
    int Dimension,
    Graph Graph,
    IReadOnlyList<Unknown> Unknowns,
    IReadOnlyList<Parameter> Parameters,
    IReadOnlyList<DataField> Data,
    LoweredForm Equation,
    bool IsEnergy,
    IReadOnlyList<LoweredForm> Goals,
    IReadOnlyDictionary<Node, string> Origins
);

/// <param name="Namespace">Null for the global namespace.</param>
/// <param name="Declarations">The headers of the enclosing types and then of the class, such as "partial class Channel".</param>
/// <param name="Name">The class's own name, for messages.</param>
internal sealed record ProblemClass(string? Namespace, IReadOnlyList<string> Declarations, string Name);

/// <param name="Name">The form's parameter, such as "u".</param>
/// <param name="Property">The generated property, such as "U".</param>
/// <param name="Family">Of the element.</param>
/// <param name="Degree">Of the element; 0 for a real number.</param>
/// <param name="Rank">0 for a scalar, 1 for a vector and 2 for a tensor.</param>
internal sealed record Unknown(string Name, string Property, ElementFamily Family, int Degree, int Rank);

/// <param name="Name">What the user calls it.</param>
/// <param name="Accessor">A C# expression of type double that reads it inside the problem class.</param>
/// <param name="IsContinuous">True for a double, which has a sensitivity; false for an int or a bool.</param>
/// <param name="IsOpaque">It is computed by code that the compiler could not follow, so it may depend on other parameters.</param>
internal sealed record Parameter(string Name, string Accessor, bool IsContinuous, bool IsOpaque = false);

/// <param name="Name">What the user calls it.</param>
/// <param name="Accessor">A C# expression that reads the field inside the problem class.</param>
/// <param name="Rank">0 for a scalar, 1 for a vector and 2 for a tensor.</param>
internal sealed record DataField(string Name, string Accessor, int Rank);

/// <summary>A sum of integrals, named after its method.</summary>
internal sealed record LoweredForm(string Name, IReadOnlyList<Term> Terms);

internal sealed record Term(Measure Measure, Node Integrand);

internal enum MeasureKind
{
    Cell,
    BoundaryFacet,
    InteriorFacet,
    Point,
}

/// <param name="Kind">What is integrated over.</param>
/// <param name="Regions">The integral covers their union, or everything if there are none.</param>
/// <param name="Degree">Of the quadrature, where the user chose it.</param>
/// <param name="Point">A Dirac measure's coordinates, which depend on parameters at most. Otherwise empty.</param>
internal sealed record Measure(
    MeasureKind Kind,
    IReadOnlyList<RegionKey> Regions,
    int? Degree,
    IReadOnlyList<Node> Point
);

/// <summary>A region's name or, where that is null, its tag.</summary>
internal readonly record struct RegionKey(string? Name, int Tag);
