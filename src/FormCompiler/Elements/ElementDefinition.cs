namespace FormCompiler.Elements;

/// <summary>
/// Ciarlet's definition of each family of elements: a polynomial space, the degrees of freedom on each entity of the
/// reference cell, and the mapping to other cells.
/// </summary>
internal sealed class ElementDefinition(
    Mapping mapping,
    PolynomialBasis space,
    Func<int[], EntityFunctionals> functionalsOn
)
{
    public Mapping Mapping { get; } = mapping;

    public PolynomialBasis Space { get; } = space;

    public static ElementDefinition Of(ElementFamily family, int dimension, int degree)
    {
        if (dimension is < 1 or > 3)
        {
            throw new ArgumentOutOfRangeException(nameof(dimension), "An element needs a cell of dimension 1, 2 or 3.");
        }

        if (family == ElementFamily.Real && degree != 0)
        {
            throw new ArgumentOutOfRangeException(nameof(degree), "A Real element has degree 0.");
        }

        var isConforming = family is not (ElementFamily.Real or ElementFamily.DiscontinuousLagrange);
        if (isConforming && degree < 1)
        {
            throw new ArgumentOutOfRangeException(nameof(degree), $"A {family} element needs a degree of at least 1.");
        }

        return family switch
        {
            ElementFamily.Lagrange => Lagrange(dimension, degree),
            ElementFamily.DiscontinuousLagrange or ElementFamily.Real => DiscontinuousLagrange(dimension, degree),
            ElementFamily.RaviartThomas => RaviartThomas(dimension, degree),
            ElementFamily.BrezziDouglasMarini => BrezziDouglasMarini(dimension, degree),
            ElementFamily.Nedelec => Nedelec(dimension, degree),
            _ => throw new ArgumentOutOfRangeException(nameof(family)),
        };
    }

    /// <summary>The degrees of freedom on the vertex, edge, face or cell with these vertices.</summary>
    public EntityFunctionals FunctionalsOn(int[] vertices) => functionalsOn(vertices);

    // Each node belongs to the entity that has it in its interior.
    private static ElementDefinition Lagrange(int dimension, int degree)
    {
        return new(Mapping.Identity, PolynomialSpaces.Complete(dimension, degree), On);

        EntityFunctionals On(int[] vertices) =>
            EntityFunctionals.PointValues(dimension, vertices, NodeSets.Inside(vertices.Length - 1, degree));
    }

    // No node lies on a facet.
    private static ElementDefinition DiscontinuousLagrange(int dimension, int degree)
    {
        return new(Mapping.Identity, PolynomialSpaces.Complete(dimension, degree), On);

        EntityFunctionals On(int[] vertices) =>
            Codimension(dimension, vertices) == 0
                ? EntityFunctionals.PointValues(dimension, vertices, NodeSets.Open(dimension, degree))
                : EntityFunctionals.None;
    }

    private static ElementDefinition RaviartThomas(int dimension, int degree)
    {
        return new(Mapping.Contravariant, PolynomialSpaces.RaviartThomas(dimension, degree), On);

        EntityFunctionals On(int[] vertices) =>
            Codimension(dimension, vertices) switch
            {
                0 => EntityFunctionals.TangentialMoments(dimension, vertices, degree, testDegree: degree - 2),
                1 => EntityFunctionals.NormalMoments(dimension, vertices, degree, testDegree: degree - 1),
                _ => EntityFunctionals.None,
            };
    }

    private static ElementDefinition BrezziDouglasMarini(int dimension, int degree)
    {
        return new(Mapping.Contravariant, PolynomialSpaces.Complete(dimension, degree).Repeated(dimension), On);

        EntityFunctionals On(int[] vertices) =>
            Codimension(dimension, vertices) switch
            {
                0 when degree > 1 => EntityFunctionals.CellMoments(
                    degree,
                    tests: PolynomialSpaces.Nedelec(dimension, degree - 1)
                ),
                1 => EntityFunctionals.NormalMoments(dimension, vertices, degree, testDegree: degree),
                _ => EntityFunctionals.None,
            };
    }

    private static ElementDefinition Nedelec(int dimension, int degree)
    {
        return new(Mapping.Covariant, PolynomialSpaces.Nedelec(dimension, degree), On);

        EntityFunctionals On(int[] vertices) =>
            EntityFunctionals.TangentialMoments(dimension, vertices, degree, testDegree: degree + 1 - vertices.Length);
    }

    // 0 for the cell and 1 for a facet.
    private static int Codimension(int dimension, int[] vertices) => dimension + 1 - vertices.Length;
}
