namespace FormCompiler.Elements;

/// <summary>
/// Dubiner's orthonormal polynomials on the reference cell, numbered by <see cref="Lattice"/>, so that lower degrees come first.
/// Each is a product over the axes k of sⁿ Pₙ((2 xₖ − s) / s), where s = 1 − xₖ₊₁ − … − x_d and Pₙ is a Jacobi polynomial.
/// Their recurrence only multiplies by linear functions, so it holds outside the cell, and Leibniz's rule gives every derivative.
/// </summary>
internal sealed class OrthonormalPolynomials
{
    private static readonly Cache<OrthonormalPolynomials> Instances = new(
        (dimension, degree, _) => new(dimension, degree)
    );

    [ThreadStatic]
    private static double[]? s_scratch;

    private readonly int _dimension;
    private readonly double _constant;
    private readonly Step[] _steps;

    private OrthonormalPolynomials(int dimension, int degree)
    {
        _dimension = dimension;
        _constant = Normalization(default);
        var indices = Lattice.Indices(dimension, degree);
        _steps = new Step[indices.Length];
        for (var i = 1; i < indices.Length; i++)
        {
            _steps[i] = StepTo(indices[i]);
        }
    }

    public int Count => _steps.Length;

    public static OrthonormalPolynomials Get(int dimension, int degree) => Instances.Get(dimension, degree);

    /// <summary>The values at the points of a rule, as [point, polynomial].</summary>
    public double[] Tabulate(QuadratureRule rule) => Tabulate(rule.Points, rule.Count);

    /// <summary>The values as [point, polynomial].</summary>
    public double[] Tabulate(double[] points, int pointCount)
    {
        var table = new double[pointCount * Count];
        for (var point = 0; point < pointCount; point++)
        {
            Array.Copy(Evaluate(points, point, default), 0, table, point * Count, Count);
        }

        return table;
    }

    /// <summary>A derivative of every polynomial at one of the points, at the start of an array that this thread's next call overwrites.</summary>
    public double[] Evaluate(double[] points, int point, MultiIndex derivative)
    {
        // One block for each derivative up to the wanted one, which comes first. A block holds the polynomials, then s times their parents.
        var strideX = 2 * Count;
        var strideY = strideX * (derivative.X + 1);
        var strides = new MultiIndex(strideX, strideY, strideY * (derivative.Y + 1));
        var block = strides.Z * (derivative.Z + 1);
        var work = s_scratch is { } kept && kept.Length >= block ? kept : s_scratch = new double[block];
        for (var z = 0; z <= derivative.Z; z++)
        {
            for (var y = 0; y <= derivative.Y; y++)
            {
                for (var x = 0; x <= derivative.X; x++)
                {
                    block -= strideX;
                    Recur(points, point * _dimension, work, block, new MultiIndex(x, y, z), strides);
                }
            }
        }

        return work;
    }

    private void Recur(double[] points, int start, double[] work, int block, MultiIndex derivative, MultiIndex strides)
    {
        var count = _steps.Length;
        var isValue = derivative.Order == 0;
        var y = _dimension > 1 ? points[start + 1] : 0;
        var z = _dimension > 2 ? points[start + 2] : 0;
        work[block] = isValue ? _constant : 0;
        work[block + count] = 0;
        for (var i = 1; i < count; i++)
        {
            var step = _steps[i];
            var parent = block + step.Parent;
            var s =
                step.Axis == 0 ? 1 - y - z
                : step.Axis == 1 ? 1 - z
                : 1;
            double byX = points[start + step.Axis] * work[parent],
                byS = s * work[parent],
                bySS = s * work[parent + count];
            for (var axis = step.Axis; !isValue && axis < _dimension; axis++)
            {
                // Leibniz's rule, with ∂xₖ/∂xₖ = 1 and ∂s/∂xⱼ = −1 for j > k.
                var order = derivative[axis];
                var lower = parent + strides[axis];
                if (order > 0 && axis == step.Axis)
                {
                    byX += order * work[lower];
                }
                else if (order > 0)
                {
                    byS -= order * work[lower];
                    bySS -= order * work[lower + count];
                }
            }

            work[block + i] = step.XFactor * byX + step.SFactor * byS - step.Lag * bySS;
            work[block + count + i] = byS;
        }
    }

    private Step StepTo(MultiIndex index)
    {
        var axis =
            index.Z > 0 ? 2
            : index.Y > 0 ? 1
            : 0;
        var n = index[axis];
        var parent = index.Raised(axis, -1);
        Jacobi.Recurrence(2 * (index.Order - n) + axis, n, out var slope, out var offset, out var lag);
        var growth = Normalization(index) / Normalization(parent);
        var lagGrowth = n > 1 ? Normalization(index) / Normalization(index.Raised(axis, -2)) : 0;
        return new Step(
            axis,
            Lattice.Position(_dimension, parent),
            2 * slope * growth,
            (offset - slope) * growth,
            lag * lagGrowth
        );
    }

    private double Normalization(MultiIndex index)
    {
        var square = 1.0;
        var order = 0;
        for (var axis = 0; axis < _dimension; axis++)
        {
            order += index[axis];
            square *= 2 * order + axis + 1;
        }

        return Math.Sqrt(square);
    }

    /// <summary>A polynomial is (XFactor xₖ + SFactor s) parent − Lag s² grandparent, where k is the axis.</summary>
    private readonly struct Step(int axis, int parent, double xFactor, double sFactor, double lag)
    {
        public readonly int Axis = axis,
            Parent = parent;
        public readonly double XFactor = xFactor,
            SFactor = sFactor,
            Lag = lag;
    }
}
