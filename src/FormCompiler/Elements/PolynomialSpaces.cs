namespace FormCompiler.Elements;

/// <summary>Orthonormal bases of the polynomial spaces that the elements span.</summary>
internal static class PolynomialSpaces
{
    // A candidate that shrinks below this length on orthogonalization depends on the earlier ones.
    private const double DependentLength = 1e-8;

    /// <summary>All scalar polynomials up to the degree.</summary>
    public static PolynomialBasis Complete(int dimension, int degree) =>
        new(dimension, degree, 1, DenseMatrix.Identity(Lattice.Count(dimension, degree)));

    /// <summary>The vectors of lower degree, and x times the scalars of lower degree.</summary>
    public static PolynomialBasis RaviartThomas(int dimension, int degree) =>
        Trimmed(dimension, degree, [DenseMatrix.Identity(dimension)]);

    /// <summary>The vectors of lower degree, and the rigid rotations times the scalars of lower degree.</summary>
    public static PolynomialBasis Nedelec(int dimension, int degree)
    {
        var rotations = new List<double[]>();
        for (var first = 0; first < dimension; first++)
        {
            for (var second = first + 1; second < dimension; second++)
            {
                var rotation = new double[dimension * dimension];
                rotation[first * dimension + second] = -1;
                rotation[second * dimension + first] = 1;
                rotations.Add(rotation);
            }
        }

        return Trimmed(dimension, degree, rotations);
    }

    // The vectors of lower degree, and (A x) q for each matrix A and each scalar q of degree − 1.
    private static PolynomialBasis Trimmed(int dimension, int degree, List<double[]> matrices)
    {
        var lowerCount = Lattice.Count(dimension, degree - 1) * dimension;
        var firstFactor = Lattice.Count(dimension, degree - 2);
        var factorEnd = Lattice.Count(dimension, degree - 1);

        // What each (A x) q adds to the vectors of lower degree: its coefficients of the highest degree.
        var leading = new List<double[]>();
        foreach (var matrix in matrices)
        {
            for (var factor = firstFactor; factor < factorEnd; factor++)
            {
                var candidate = Expand(dimension, degree, matrix, factor);
                Array.Clear(candidate, 0, lowerCount);
                AddIfIndependent(leading, candidate);
            }
        }

        var rows = Lattice.Count(dimension, degree) * dimension;
        var count = lowerCount + leading.Count;
        var coefficients = new double[rows * count];
        for (var function = 0; function < lowerCount; function++)
        {
            coefficients[function * count + function] = 1;
        }

        for (var i = 0; i < leading.Count; i++)
        {
            for (var row = 0; row < rows; row++)
            {
                coefficients[row * count + lowerCount + i] = leading[i][row];
            }
        }

        return new PolynomialBasis(dimension, degree, dimension, coefficients);
    }

    // The coefficients [polynomial, component] of (A x) times one orthonormal polynomial. A is stored by columns.
    private static double[] Expand(int dimension, int degree, double[] matrix, int factor)
    {
        var rule = Quadrature.Simplex(dimension, 2 * degree);
        var polynomials = OrthonormalPolynomials.Get(dimension, degree);
        var table = polynomials.Tabulate(rule);
        var field = new double[rule.Count * dimension];
        for (var point = 0; point < rule.Count; point++)
        {
            for (var axis = 0; axis < dimension; axis++)
            {
                var scale = rule.Points[point * dimension + axis] * table[point * polynomials.Count + factor];
                DenseMatrix.AddScaled(field, point * dimension, scale, matrix, axis * dimension, dimension);
            }
        }

        return rule.InnerProducts(table, field);
    }

    // Gram–Schmidt, run twice to keep orthogonality to round-off.
    private static void AddIfIndependent(List<double[]> orthonormal, double[] candidate)
    {
        var size = candidate.Length;
        for (var pass = 0; pass < 2; pass++)
        {
            foreach (var earlier in orthonormal)
            {
                DenseMatrix.AddScaled(candidate, 0, -DenseMatrix.Dot(candidate, earlier, size), earlier, 0, size);
            }
        }

        var length = Math.Sqrt(DenseMatrix.Dot(candidate, candidate, size));
        if (length > DependentLength)
        {
            var unit = new double[size];
            DenseMatrix.AddScaled(unit, 0, 1 / length, candidate, 0, size);
            orthonormal.Add(unit);
        }
    }
}
