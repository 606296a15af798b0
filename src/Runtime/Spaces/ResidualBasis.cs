using FormCompiler.Contract;
using FormCompiler.Elements;

namespace FormCompiler.Spaces;

/// <summary>
/// The test functions that reveal the cell residual R_T and the facet residuals R_S. They combine bubbles and cones by
/// the inverse of the local problems, so the residual at each of them is one coefficient of R_T or of an R_S.
/// </summary>
internal sealed class ResidualBasis
{
    /// <param name="element">The elements whose residuals are wanted.</param>
    /// <param name="inverses">For each field, the matrix of <see cref="LocalProblems.Solver"/>.</param>
    public ResidualBasis(MixedElement element, double[][] inverses)
    {
        Element = element;
        var bases = new PolynomialBasis[element.Elements.Length];
        for (var field = 0; field < bases.Length; field++)
        {
            bases[field] = DualBasis(element.Elements[field], inverses[field]);
        }

        Functions = new CellBasis(bases, element.Basis.Copies);
        FacetMoments = Array.ConvertAll(element.Elements, FindFacetMoments);
    }

    public MixedElement Element { get; }

    /// <summary>For each copy and component of a field: those that give R_T, then those that give each R_S.</summary>
    public CellBasis Functions { get; }

    /// <summary>
    /// For each field, ∫_S ψⱼ φᵢ,c as [component c, facet S, j, i]. The ψ span R_S, and the φ are the enriched basis.
    /// </summary>
    public double[][] FacetMoments { get; }

    /// <summary>The number of coefficients of one component's R_S.</summary>
    public static int CountPerFacet(Element element) =>
        LocalProblems.FacetFunctionCount(element.Dimension, element.Degree);

    /// <summary>Where the coefficients of one component's R_T begin.</summary>
    public int CellStart(Block block, int component) =>
        Functions.Start(block.Field, block.Copy) + component * CountPerComponent(block);

    /// <summary>Where the coefficients of one component's R_S begin.</summary>
    public int FacetStart(Block block, int component, int facet)
    {
        var end = CellStart(block, component) + CountPerComponent(block);
        var facetsLeft = Element.Dimension + 1 - facet;
        return end - facetsLeft * CountPerFacet(block.Element);
    }

    private static PolynomialBasis DualBasis(Element element, double[] inverse)
    {
        var tests = LocalProblems.TestFunctions(element.Dimension, element.Degree, 1);
        var transposed = new double[inverse.Length];
        for (var row = 0; row < tests.Count; row++)
        {
            for (var column = 0; column < tests.Count; column++)
            {
                transposed[row * tests.Count + column] = inverse[column * tests.Count + row];
            }
        }

        var dual = tests.Combined(transposed);
        return element.Basis.ValueSize == 1 ? dual : dual.Repeated(element.Basis.ValueSize);
    }

    private static double[] FindFacetMoments(Element element)
    {
        var dimension = element.Dimension;
        var enriched = element.Enriched.Basis;
        var rule = Quadrature.Simplex(dimension - 1, element.Degree + enriched.Degree);
        var facetFunctions = LocalProblems.TabulateFacetFunctions(dimension, element.Degree, rule.Points);
        var moments = new List<double>();
        for (var component = 0; component < enriched.ValueSize; component++)
        {
            for (var facet = 0; facet <= dimension; facet++)
            {
                var values = enriched.Tabulate(Quadrature.OnFacet(dimension, facet, rule).Points, component, default);
                moments.AddRange(CellBasis.ReferenceTensor(facetFunctions, values, rule.Weights));
            }
        }

        return [.. moments];
    }

    private int CountPerComponent(Block block) => Functions.Bases[block.Field].Count / block.Element.Basis.ValueSize;
}
