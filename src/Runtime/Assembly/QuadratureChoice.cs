using FormCompiler.Contract;
using FormCompiler.Elements;
using FormCompiler.Kernels;
using FormCompiler.Problems;
using FormCompiler.Spaces;

namespace FormCompiler.Assembly;

/// <summary>
/// Chooses the quadrature for a kernel. The compiler gave its degree for the problem's own elements, which is raised
/// here for bases of a higher degree and for the <see cref="Accuracy"/> asked.
/// </summary>
internal sealed class QuadratureChoice(ProblemSetup setup, FunctionSpace space)
{
    /// <summary>Whether a kernel reads the position, or a field that is not constant.</summary>
    public bool HasData(Kernel kernel) => Array.Exists(kernel.Inputs, IsData);

    /// <summary>The most by which a basis exceeds the problem's own elements in degree, in any field.</summary>
    public int ExcessDegree(CellBasis? basis)
    {
        if (basis is null)
        {
            return 0;
        }

        var own = setup.Element.Basis.Bases;
        return basis.Bases.Select((functions, field) => functions.Degree - own[field].Degree).Max();
    }

    /// <summary>The dimension of the cells or facets that an integral runs over.</summary>
    public int DimensionOf(IntegralDefinition integral) =>
        integral.Kind == IntegralKind.Cell ? space.Mesh.Dimension : space.Mesh.Dimension - 1;

    /// <summary>The degree of the rule on a cell or facet that is not subdivided.</summary>
    public int DegreeOf(Kernel kernel, Arguments arguments, Accuracy accuracy)
    {
        var degree = accuracy == Accuracy.Standard ? kernel.Degree : Math.Max(kernel.Degree, kernel.NaturalDegree);
        var ofArguments = ExcessDegree(arguments.Test) + ExcessDegree(arguments.Trial);
        return degree + ofArguments + ExcessDegree(space.Element.Basis);
    }

    /// <summary>
    /// A rule for each of some sets within a domain. Where the rule depends on the size of a cell or facet, the sets
    /// are split by it. Otherwise they are returned as they came.
    /// </summary>
    public (CellSet[] Sets, QuadratureRule[] Rules) Assign(
        IntegralDefinition integral,
        Kernel kernel,
        Arguments arguments,
        Accuracy accuracy,
        Domain domain,
        CellSet[] sets
    )
    {
        var dimension = DimensionOf(integral);
        var degree = DegreeOf(kernel, arguments, accuracy);
        if (accuracy != Accuracy.Fine || integral.IsExact)
        {
            return (sets, Array.ConvertAll(sets, _ => Quadrature.Simplex(dimension, degree)));
        }

        if (!HasData(kernel))
        {
            // No peak can hide between the points, so the sizes do not matter.
            var rule = new Sampling(dimension, degree, measures: []).RuleFor(measure: 0, integral.IsRough);
            return (sets, Array.ConvertAll(sets, _ => rule));
        }

        return SplitByRule(sets, new Sampling(dimension, degree, domain.Measures()), integral.IsRough);
    }

    private bool IsData(KernelInput input) =>
        input.Kind switch
        {
            InputKind.ReferencePoint => true,
            InputKind.Data => setup.Data[input.Jet.Field] is not { Source.IsConstant: true },
            _ => false,
        };

    private (CellSet[] Sets, QuadratureRule[] Rules) SplitByRule(CellSet[] sets, Sampling sampling, bool isRough)
    {
        var parts = new List<CellSet>();
        var rules = new List<QuadratureRule>();
        foreach (var set in sets)
        {
            var items = Enumerable.Range(0, set.Count);
            foreach (var sameRule in items.GroupBy(item => sampling.RuleFor(set.Measure(space.Mesh, item), isRough)))
            {
                parts.Add(set.Subset([.. sameRule]));
                rules.Add(sameRule.Key);
            }
        }

        return ([.. parts], [.. rules]);
    }
}
