using System.Runtime.CompilerServices;

namespace FormCompiler.Elements;

/// <summary>
/// Dubiner's orthonormal polynomials on the reference cell, numbered by <see cref="Lattice"/>, so that lower degrees
/// come first. Each is a product over the axes k of sⁿ Pₙ((2 xₖ − s) / s), where s = 1 − xₖ₊₁ − … − x_d and Pₙ is a
/// Jacobi polynomial. Their recurrence only multiplies by linear functions, so it holds outside the cell, and Leibniz's
/// rule gives every derivative.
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

    /// <summary>
    /// A derivative of every polynomial at one of the points. They are at the start of the returned array, which this
    /// thread's next call overwrites.
    /// </summary>
    [MethodImpl(DenseMatrix.Optimised)]
    public double[] Evaluate(double[] points, int point, MultiIndex derivative)
    {
        // The work array has one block for each derivative up to the wanted one, which comes first. A block holds the
        // polynomials, then s times their parents. A stride leads to the block of one derivative less along its axis.
        var blockLength = 2 * Count;
        var strideY = blockLength * (derivative.X + 1);
        var strideZ = strideY * (derivative.Y + 1);
        var strides = new MultiIndex(blockLength, strideY, strideZ);
        var length = strideZ * (derivative.Z + 1);
        var work = Scratch(length);
        var block = length;
        for (var z = 0; z <= derivative.Z; z++)
        {
            for (var y = 0; y <= derivative.Y; y++)
            {
                for (var x = 0; x <= derivative.X; x++)
                {
                    block -= blockLength;
                    FillBlock(points, point * _dimension, work, block, new MultiIndex(x, y, z), strides);
                }
            }
        }

        return work;
    }

    private static double[] Scratch(int length)
    {
        var scratch = s_scratch;
        if (scratch is null || scratch.Length < length)
        {
            scratch = new double[length];
            s_scratch = scratch;
        }

        return scratch;
    }

    // Runs the recurrence for one derivative. The blocks of all lower derivatives are filled already.
    [MethodImpl(DenseMatrix.Optimised)]
    private void FillBlock(
        double[] points,
        int start,
        double[] work,
        int block,
        MultiIndex derivative,
        MultiIndex strides
    )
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
            var s = step.Axis switch
            {
                0 => 1 - y - z,
                1 => 1 - z,
                _ => 1,
            };
            var xParent = points[start + step.Axis] * work[parent];
            var sParent = s * work[parent];
            var ssGrandparent = s * work[parent + count];
            if (!isValue)
            {
                // Leibniz's rule, with ∂xₖ/∂xₖ = 1 and ∂s/∂xⱼ = −1 for j > k.
                for (var axis = step.Axis; axis < _dimension; axis++)
                {
                    var order = derivative[axis];
                    if (order == 0)
                    {
                        continue;
                    }

                    var lower = parent + strides[axis];
                    if (axis == step.Axis)
                    {
                        xParent += order * work[lower];
                    }
                    else
                    {
                        sParent -= order * work[lower];
                        ssGrandparent -= order * work[lower + count];
                    }
                }
            }

            work[block + i] = step.XFactor * xParent + step.SFactor * sParent - step.Lag * ssGrandparent;
            work[block + count + i] = sParent;
        }
    }

    // A polynomial's parent has one degree less along the last axis on which it has any.
    private Step StepTo(MultiIndex index)
    {
        var axis = index switch
        {
            { Z: > 0 } => 2,
            { Y: > 0 } => 1,
            _ => 0,
        };
        var n = index[axis];
        var parent = index.Raised(axis, -1);
        var (slope, offset, lag) = JacobiRecurrence.Of(alpha: 2 * (index.Order - n) + axis, n);
        var growth = Normalization(index) / Normalization(parent);
        var lagGrowth = n > 1 ? Normalization(index) / Normalization(index.Raised(axis, -2)) : 0;
        return new Step(
            axis,
            Lattice.Position(_dimension, parent),
            xFactor: 2 * slope * growth,
            sFactor: (offset - slope) * growth,
            lag: lag * lagGrowth
        );
    }

    // The factor that gives the product of Jacobi polynomials an L² norm of 1.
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
        public readonly int Axis = axis;
        public readonly int Parent = parent;
        public readonly double XFactor = xFactor;
        public readonly double SFactor = sFactor;
        public readonly double Lag = lag;
    }
}
