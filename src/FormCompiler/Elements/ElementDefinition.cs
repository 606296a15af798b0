namespace FormCompiler.Elements;

/// <summary>Ciarlet's definition of each family: a polynomial space, and the degrees of freedom on the entity with the given vertices.</summary>
internal sealed class ElementDefinition(Mapping mapping, PolynomialBasis space, Func<int[], Functionals> functionalsOn)
{
    public Mapping Mapping { get; } = mapping;

    public PolynomialBasis Space { get; } = space;

    public Func<int[], Functionals> FunctionalsOn { get; } = functionalsOn;

    public static ElementDefinition Of(ElementFamily family, int dimension, int degree) =>
        family switch
        {
            _ when dimension is < 1 or > 3 => throw new ArgumentOutOfRangeException(
                nameof(dimension),
                "An element needs a cell of dimension 1, 2 or 3."
            ),
            ElementFamily.Real when degree != 0 => throw new ArgumentOutOfRangeException(
                nameof(degree),
                "A Real element has degree 0."
            ),
            ElementFamily.Real or ElementFamily.DiscontinuousLagrange => DiscontinuousLagrange(dimension, degree),
            _ when degree < 1 => throw new ArgumentOutOfRangeException(
                nameof(degree),
                $"A {family} element needs a degree of at least 1."
            ),
            ElementFamily.Lagrange => Lagrange(dimension, degree),
            ElementFamily.RaviartThomas => RaviartThomas(dimension, degree),
            ElementFamily.BrezziDouglasMarini => BrezziDouglasMarini(dimension, degree),
            ElementFamily.Nedelec => Nedelec(dimension, degree),
            _ => throw new ArgumentOutOfRangeException(nameof(family)),
        };

    private static ElementDefinition Lagrange(int dimension, int degree) =>
        new(Mapping.Identity, PolynomialSpaces.Complete(dimension, degree), vertices =>
            Functionals.PointValues(dimension, vertices, degree - vertices.Length, 1, degree)
        );

    // The nodes are the centroids of the upright simplices when the cell is divided degree + 1 times, so none lies on a facet.
    private static ElementDefinition DiscontinuousLagrange(int dimension, int degree) =>
        new(Mapping.Identity, PolynomialSpaces.Complete(dimension, degree), vertices =>
            vertices.Length > dimension
                ? Functionals.PointValues(dimension, vertices, degree, 1.0 / vertices.Length, degree + 1)
                : Functionals.None
        );

    private static ElementDefinition RaviartThomas(int dimension, int degree) =>
        new(Mapping.Contravariant, PolynomialSpaces.RaviartThomas(dimension, degree), vertices =>
            (dimension + 1 - vertices.Length) switch
            {
                0 => Functionals.TangentialMoments(dimension, vertices, degree, degree - 2),
                1 => Functionals.NormalMoments(dimension, vertices, degree, degree - 1),
                _ => Functionals.None,
            }
        );

    private static ElementDefinition BrezziDouglasMarini(int dimension, int degree) =>
        new(Mapping.Contravariant, PolynomialSpaces.Complete(dimension, degree).Repeated(dimension), vertices =>
            (dimension + 1 - vertices.Length) switch
            {
                0 when degree > 1 => Functionals.CellMoments(degree, PolynomialSpaces.Nedelec(dimension, degree - 1)),
                1 => Functionals.NormalMoments(dimension, vertices, degree, degree),
                _ => Functionals.None,
            }
        );

    private static ElementDefinition Nedelec(int dimension, int degree) =>
        new(Mapping.Covariant, PolynomialSpaces.Nedelec(dimension, degree), vertices =>
            Functionals.TangentialMoments(dimension, vertices, degree, degree + 1 - vertices.Length)
        );
}
