namespace FormCompiler.Elements;

/// <summary>
/// The local problems of Rognes and Logg, which split a weak residual on the reference cell T into a part on the cell
/// and a part on each facet S: r(v) = ∫_T R_T v + Σ_S ∫_S R_S v.
/// </summary>
/// <remarks>
/// R_T is expanded in the discontinuous Lagrange basis φ, and each R_S in the orthonormal polynomials ψ of its facet.
/// The bubble, the product of all barycentric coordinates, vanishes on every facet, so testing with it isolates R_T.
/// The cone of S, the product of the coordinates of the vertices of S, vanishes on the other facets, so it gives R_S.
/// Facet integrals use the weights of the facet's own rule.
/// </remarks>
internal static class LocalProblems
{
    private static readonly Cache<PolynomialBasis> Tests = new(CreateTestFunctions);
    private static readonly Cache<double[]> Solvers = new((dimension, degree, _) => CreateSolver(dimension, degree));

    /// <summary>
    /// The bubble times each φ, then for each facet its cone times each ψ; all of that once for each component.
    /// </summary>
    public static PolynomialBasis TestFunctions(int dimension, int degree, int valueSize) =>
        Tests.Get(dimension, degree, valueSize);

    /// <summary>
    /// The square matrix that takes r(v) for each scalar test function v to the coefficients of R_T, then of each R_S.
    /// </summary>
    public static double[] Solver(int dimension, int degree) => Solvers.Get(dimension, degree);

    public static int FacetFunctionCount(int dimension, int degree) => Lattice.Count(dimension - 1, degree);

    /// <summary>ψ as [point, function], at points in the facet's own coordinates.</summary>
    public static double[] TabulateFacetFunctions(int dimension, int degree, double[] facetPoints)
    {
        // The facet of an interval is one point, which has no coordinates.
        var pointCount = dimension == 1 ? 1 : facetPoints.Length / (dimension - 1);
        return OrthonormalPolynomials.Get(dimension - 1, degree).Tabulate(facetPoints, pointCount);
    }

    private static PolynomialBasis CreateTestFunctions(int dimension, int degree, int valueSize)
    {
        if (valueSize != 1)
        {
            return TestFunctions(dimension, degree, 1).Repeated(valueSize);
        }

        var testDegree = degree + dimension + 1;
        var rule = Quadrature.Simplex(dimension, 2 * testDegree);
        var polynomials = OrthonormalPolynomials.Get(dimension, testDegree).Tabulate(rule);
        var coefficients = rule.InnerProducts(polynomials, TabulateTestFunctions(degree, rule));
        return new PolynomialBasis(dimension, testDegree, 1, coefficients);
    }

    // The scalar test functions as [point, function].
    private static double[] TabulateTestFunctions(int degree, QuadratureRule rule)
    {
        var dimension = rule.Dimension;
        var cellCount = Lattice.Count(dimension, degree);
        var facetCount = FacetFunctionCount(dimension, degree);
        var count = cellCount + (dimension + 1) * facetCount;
        var values = new double[rule.Count * count];
        SetColumns(0, ReferenceCell.Vertices(dimension), CellFunctions(degree, rule));
        for (var facet = 0; facet <= dimension; facet++)
        {
            var vertices = ReferenceCell.Facets(dimension)[facet];
            SetColumns(cellCount + facet * facetCount, vertices, ExtendedFacetFunctions(degree, facet, rule));
        }

        return values;

        void SetColumns(int firstColumn, int[] vertices, double[] table)
        {
            var width = table.Length / rule.Count;
            for (var point = 0; point < rule.Count; point++)
            {
                var factor = BarycentricProduct(vertices, rule, point);
                DenseMatrix.AddScaled(values, point * count + firstColumn, factor, table, point * width, width);
            }
        }
    }

    // The bubble, given all vertices, or a cone, given those of a facet.
    private static double BarycentricProduct(int[] vertices, QuadratureRule rule, int point)
    {
        var product = 1.0;
        foreach (var vertex in vertices)
        {
            product *= ReferenceCell.Barycentric(rule.Dimension, rule.Points, point, vertex);
        }

        return product;
    }

    // φ as [point, function].
    private static double[] CellFunctions(int degree, QuadratureRule rule)
    {
        var element = Element.Get(ElementFamily.DiscontinuousLagrange, rule.Dimension, degree);
        return element.Basis.Tabulate(rule.Points, 0, default);
    }

    // ψ as [point, function] inside the cell, where it is constant along the median to its facet. That favours no
    // vertex, so the residuals do not depend on how the vertices are numbered.
    private static double[] ExtendedFacetFunctions(int degree, int facet, QuadratureRule rule)
    {
        var dimension = rule.Dimension;
        var vertices = ReferenceCell.Facets(dimension)[facet];
        var opposite = ReferenceCell.VertexOpposite(dimension, facet);
        var projected = new double[rule.Count * (dimension - 1)];
        for (var point = 0; point < rule.Count; point++)
        {
            var share = ReferenceCell.Barycentric(dimension, rule.Points, point, opposite) / dimension;
            for (var axis = 0; axis < dimension - 1; axis++)
            {
                var own = ReferenceCell.Barycentric(dimension, rule.Points, point, vertices[axis + 1]);
                projected[point * (dimension - 1) + axis] = own + share;
            }
        }

        return OrthonormalPolynomials.Get(dimension - 1, degree).Tabulate(projected, rule.Count);
    }

    // The moments are [A 0; C B] times the coefficients, where B has one equal block for each facet.
    // Inverting by blocks, to [A⁻¹ 0; −B⁻¹ C A⁻¹ B⁻¹], keeps the zeros exact.
    private static double[] CreateSolver(int dimension, int degree)
    {
        var tests = TestFunctions(dimension, degree, 1);
        var count = tests.Count;
        var cellCount = Lattice.Count(dimension, degree);
        var facetCount = FacetFunctionCount(dimension, degree);
        var rule = Quadrature.Simplex(dimension, tests.Degree + degree);

        // The cell moments are [A; C], so the coupling is [I; C A⁻¹].
        var cellMoments = rule.InnerProducts(tests.Tabulate(rule.Points, 0, default), CellFunctions(degree, rule));
        var cellInverse = DenseMatrix.Inverse(cellMoments, cellCount);
        var coupling = DenseMatrix.Product(cellMoments, cellInverse, count, cellCount, cellCount);
        var facetInverse = DenseMatrix.Inverse(FacetMoments(dimension, degree), facetCount);

        var solver = new double[count * count];
        for (var row = 0; row < cellCount; row++)
        {
            Array.Copy(cellInverse, row * cellCount, solver, row * count, cellCount);
        }

        for (var facet = 0; facet <= dimension; facet++)
        {
            var first = cellCount + facet * facetCount;
            for (var i = 0; i < facetCount; i++)
            {
                var rowStart = (first + i) * count;
                Array.Copy(facetInverse, i * facetCount, solver, rowStart + first, facetCount);
                for (var k = 0; k < facetCount; k++)
                {
                    var factor = -facetInverse[i * facetCount + k];
                    DenseMatrix.AddScaled(solver, rowStart, factor, coupling, (first + k) * cellCount, cellCount);
                }
            }
        }

        return solver;
    }

    // One block of B: the integrals of the cone times ψᵢ ψⱼ. On its own facet a cone is the facet's bubble.
    private static double[] FacetMoments(int dimension, int degree)
    {
        var rule = Quadrature.Simplex(dimension - 1, 2 * degree + dimension);
        var vertices = ReferenceCell.Vertices(rule.Dimension);
        var weights = new double[rule.Count];
        for (var point = 0; point < rule.Count; point++)
        {
            weights[point] = rule.Weights[point] * BarycentricProduct(vertices, rule, point);
        }

        var table = TabulateFacetFunctions(dimension, degree, rule.Points);
        return DenseMatrix.InnerProducts(table, table, weights);
    }
}
