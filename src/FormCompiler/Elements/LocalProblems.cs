namespace FormCompiler.Elements;

/// <summary>
/// The local problems of Rognes and Logg, which split a weak residual on the reference cell T as r(v) = ∫_T R_T v + Σ_S ∫_S R_S v.
/// R_T is expanded in the discontinuous Lagrange basis φ, and each R_S in the orthonormal polynomials ψ of its facet S.
/// Facet integrals use the weights of the facet's own rule.
/// </summary>
internal static class LocalProblems
{
    private static readonly Cache<PolynomialBasis> Tests = new(
        (dimension, degree, valueSize) =>
            valueSize == 1
                ? CreateTestFunctions(dimension, degree)
                : TestFunctions(dimension, degree, 1).Repeated(valueSize)
    );

    private static readonly Cache<double[]> Solvers = new((dimension, degree, _) => CreateSolver(dimension, degree));

    /// <summary>The bubble times each φ, then for each facet its cone times each ψ; all of that once for each component.</summary>
    public static PolynomialBasis TestFunctions(int dimension, int degree, int valueSize) =>
        Tests.Get(dimension, degree, valueSize);

    /// <summary>The square matrix that takes r(v) for each scalar test function v to the coefficients of R_T, then of each R_S.</summary>
    public static double[] Solver(int dimension, int degree) => Solvers.Get(dimension, degree);

    public static int FacetFunctionCount(int dimension, int degree) => Lattice.Count(dimension - 1, degree);

    /// <summary>ψ as [point, function], at points in the facet's own coordinates. The facet of an interval is its one point.</summary>
    public static double[] TabulateFacetFunctions(int dimension, int degree, double[] facetPoints) =>
        OrthonormalPolynomials
            .Get(dimension - 1, degree)
            .Tabulate(facetPoints, dimension == 1 ? 1 : facetPoints.Length / (dimension - 1));

    private static PolynomialBasis CreateTestFunctions(int dimension, int degree)
    {
        var testDegree = degree + dimension + 1;
        var rule = Quadrature.Simplex(dimension, 2 * testDegree);
        var count = Lattice.Count(dimension, degree) + (dimension + 1) * FacetFunctionCount(dimension, degree);
        var values = new double[rule.Count * count];
        var column = 0;
        AddColumns(ReferenceCell.Entities(dimension, dimension)[0], CellFunctions(degree, rule));
        for (var facet = 0; facet <= dimension; facet++)
        {
            AddColumns(ReferenceCell.Facets(dimension)[facet], ExtendedFacetFunctions(degree, facet, rule));
        }

        return new PolynomialBasis(
            dimension,
            testDegree,
            1,
            rule.InnerProducts(OrthonormalPolynomials.Get(dimension, testDegree).Tabulate(rule), values)
        );

        void AddColumns(int[] vertices, double[] table)
        {
            var width = table.Length / rule.Count;
            for (var point = 0; point < rule.Count; point++)
            {
                DenseMatrix.AddScaled(
                    values,
                    point * count + column,
                    Bubble(vertices, rule, point),
                    table,
                    point * width,
                    width
                );
            }

            column += width;
        }
    }

    private static double Bubble(int[] vertices, QuadratureRule rule, int point)
    {
        var product = 1.0;
        foreach (var vertex in vertices)
        {
            product *= ReferenceCell.Barycentric(rule.Dimension, rule.Points, point, vertex);
        }

        return product;
    }

    private static double[] CellFunctions(int degree, QuadratureRule rule) =>
        Element
            .Get(ElementFamily.DiscontinuousLagrange, rule.Dimension, degree)
            .Basis.Tabulate(rule.Points, 0, default);

    // ψ is constant along the median to its facet. That favours no vertex, so the residuals do not depend on how the vertices are numbered.
    private static double[] ExtendedFacetFunctions(int degree, int facet, QuadratureRule rule)
    {
        var dimension = rule.Dimension;
        var vertices = ReferenceCell.Facets(dimension)[facet];
        var projected = new double[rule.Count * (dimension - 1)];
        for (var point = 0; point < rule.Count; point++)
        {
            var share =
                ReferenceCell.Barycentric(dimension, rule.Points, point, ReferenceCell.VertexOpposite(dimension, facet))
                / dimension;
            for (var axis = 0; axis < dimension - 1; axis++)
            {
                projected[point * (dimension - 1) + axis] =
                    ReferenceCell.Barycentric(dimension, rule.Points, point, vertices[axis + 1]) + share;
            }
        }

        return OrthonormalPolynomials.Get(dimension - 1, degree).Tabulate(projected, rule.Count);
    }

    // The moments are [A 0; C B] times the coefficients, where B has one equal block for each facet.
    // Inverting by blocks, to [A⁻¹ 0; −B⁻¹ C A⁻¹ B⁻¹], keeps the zeros exact.
    private static double[] CreateSolver(int dimension, int degree)
    {
        var tests = TestFunctions(dimension, degree, 1);
        int count = tests.Count,
            cellCount = Lattice.Count(dimension, degree),
            facetCount = FacetFunctionCount(dimension, degree);
        var rule = Quadrature.Simplex(dimension, tests.Degree + degree);
        var cellMoments = rule.InnerProducts(tests.Tabulate(rule.Points, 0, default), CellFunctions(degree, rule));
        var cellInverse = DenseMatrix.Inverse(cellMoments, cellCount);
        var coupling = DenseMatrix.Product(cellMoments, cellInverse, count, cellCount, cellCount);
        var facetInverse = DenseMatrix.Inverse(FacetMoments(dimension, degree), facetCount);
        var solver = new double[count * count];
        for (var row = 0; row < cellCount; row++)
        {
            Array.Copy(cellInverse, row * cellCount, solver, row * count, cellCount);
        }

        for (var row = cellCount; row < count; row++)
        {
            var local = (row - cellCount) % facetCount;
            var first = row - local;
            Array.Copy(facetInverse, local * facetCount, solver, row * count + first, facetCount);
            for (var k = 0; k < facetCount; k++)
            {
                DenseMatrix.AddScaled(
                    solver,
                    row * count,
                    -facetInverse[local * facetCount + k],
                    coupling,
                    (first + k) * cellCount,
                    cellCount
                );
            }
        }

        return solver;
    }

    // On its own facet a cone is the facet's bubble.
    private static double[] FacetMoments(int dimension, int degree)
    {
        var rule = Quadrature.Simplex(dimension - 1, 2 * degree + dimension);
        var weights = new double[rule.Count];
        for (var point = 0; point < rule.Count; point++)
        {
            weights[point] =
                rule.Weights[point] * Bubble(ReferenceCell.Entities(rule.Dimension, rule.Dimension)[0], rule, point);
        }

        var table = TabulateFacetFunctions(dimension, degree, rule.Points);
        return new QuadratureRule(rule.Dimension, rule.Points, weights).InnerProducts(table, table);
    }
}
