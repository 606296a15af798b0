using System.Runtime.CompilerServices;

namespace FormCompiler.Elements;

/// <summary>
/// Scalar or vector polynomials on the reference cell, held as coefficients over its orthonormal polynomials.
/// </summary>
internal sealed class PolynomialBasis
{
    private readonly OrthonormalPolynomials _polynomials;
    private readonly double[] _coefficients;

    /// <summary>The coefficients are laid out [orthonormal polynomial, component, function].</summary>
    public PolynomialBasis(int dimension, int degree, int valueSize, double[] coefficients)
    {
        _polynomials = OrthonormalPolynomials.Get(dimension, degree);
        _coefficients = coefficients;
        Dimension = dimension;
        Degree = degree;
        ValueSize = valueSize;
        Count = coefficients.Length / (_polynomials.Count * valueSize);
    }

    public int Dimension { get; }

    /// <summary>The highest degree of any of the functions.</summary>
    public int Degree { get; }

    /// <summary>The number of components of each function.</summary>
    public int ValueSize { get; }

    public int Count { get; }

    /// <summary>A derivative of one component as [point, function]. Values near multiples of ½ are exact.</summary>
    [MethodImpl(DenseMatrix.Optimised)]
    public double[] Tabulate(double[] points, int component, MultiIndex derivative)
    {
        if (component < 0 || component >= ValueSize)
        {
            throw new ArgumentOutOfRangeException(nameof(component), "The functions have no such component.");
        }

        var pointCount = points.Length / Dimension;
        var table = new double[pointCount * Count];
        if (derivative.Order > Degree)
        {
            return table;
        }

        var norms = Norms();
        var rows = new Rows(_coefficients, component * Count, ValueSize * Count, _polynomials.Count, Count);
        for (var point = 0; point < pointCount; point++)
        {
            var row = point * Count;
            var values = _polynomials.Evaluate(points, point, derivative);
            DenseMatrix.Combine(values, 0, rows, table, row);

            // By the Cauchy–Schwarz inequality, the terms of a value sum to at most this times the function's norm.
            var magnitude = Math.Sqrt(DenseMatrix.Dot(values, values, _polynomials.Count));
            for (var function = 0; function < Count; function++)
            {
                table[row + function] = RoundOff.Snap(table[row + function], magnitude * norms[function]);
            }
        }

        return table;
    }

    /// <summary>Writes a derivative at one point as [component, function], without allocating.</summary>
    [MethodImpl(DenseMatrix.Optimised)]
    public void Evaluate(double[] point, MultiIndex derivative, double[] values)
    {
        var size = ValueSize * Count;
        Array.Clear(values, 0, size);
        if (derivative.Order > Degree)
        {
            return;
        }

        var factors = _polynomials.Evaluate(point, 0, derivative);
        DenseMatrix.Combine(factors, 0, new Rows(_coefficients, 0, size, _polynomials.Count, size), values, 0);
    }

    /// <summary>The basis whose function j is Σᵢ function i · matrix[i, j].</summary>
    public PolynomialBasis Combined(double[] matrix)
    {
        var coefficients = DenseMatrix.Product(_coefficients, matrix, _polynomials.Count * ValueSize, Count, Count);
        return new PolynomialBasis(Dimension, Degree, ValueSize, coefficients);
    }

    /// <summary>Each of these scalar functions times each unit vector, numbered [component, function].</summary>
    public PolynomialBasis Repeated(int valueSize)
    {
        var repeated = new double[_coefficients.Length * valueSize * valueSize];
        for (var i = 0; i < _polynomials.Count; i++)
        {
            for (var component = 0; component < valueSize; component++)
            {
                var rowStart = (i * valueSize + component) * valueSize * Count;
                Array.Copy(_coefficients, i * Count, repeated, rowStart + component * Count, Count);
            }
        }

        return new PolynomialBasis(Dimension, Degree, valueSize, repeated);
    }

    // The L² norm of each function.
    [MethodImpl(DenseMatrix.Optimised)]
    private double[] Norms()
    {
        var norms = new double[Count];
        for (var function = 0; function < Count; function++)
        {
            var sum = 0.0;
            for (var i = function; i < _coefficients.Length; i += Count)
            {
                sum += _coefficients[i] * _coefficients[i];
            }

            norms[function] = Math.Sqrt(sum);
        }

        return norms;
    }
}
