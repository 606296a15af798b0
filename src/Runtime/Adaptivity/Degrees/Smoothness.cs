using System.Runtime.CompilerServices;
using FormCompiler.Elements;
using FormCompiler.Spaces;

namespace FormCompiler.Adaptivity;

/// <summary>
/// How fast a function's approximation improves with the degree, cell by cell. Where it is analytic, each degree
/// multiplies the error by about one factor σ. So the part that the next lower degree misses, over the function's whole
/// variation in the cell, is a power of σ.
/// </summary>
internal static class Smoothness
{
    /// <summary>σ for each cell, from the field of highest degree. Null if that degree is too low to tell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[]? Of(DiscreteFunction function)
    {
        var space = function.Space;
        var degree = space.Element.Degree;
        if (degree < 2)
        {
            return null;
        }

        var field = Array.FindIndex(space.Element.Elements, element => element.Degree == degree);
        var element = space.Element.Elements[field];
        var count = element.DofCount;
        var lower = Element.Get(element.Family, element.Dimension, degree - 1);
        var projection = DenseMatrix.Product(
            element.InterpolationFrom(lower),
            lower.InterpolationFrom(element),
            count,
            lower.DofCount,
            count
        );
        var blocks = Array.FindAll(space.Element.Blocks, block => block.Field == field);

        var factors = new double[space.Mesh.CellCount];
        var values = new double[count];
        for (var cell = 0; cell < factors.Length; cell++)
        {
            var missed = 0.0;
            var variation = 0.0;
            foreach (var block in blocks)
            {
                var dofs = space.DofsOf(cell, block);
                var origin = element.IsNodal ? function.Coefficients[dofs[0]] : 0;
                for (var i = 0; i < count; i++)
                {
                    values[i] = function.Coefficients[dofs[i]] - origin;
                }

                for (var i = 0; i < count; i++)
                {
                    var kept = 0.0;
                    for (var j = 0; j < count; j++)
                    {
                        kept += projection[i * count + j] * values[j];
                    }

                    missed = Math.Max(missed, Math.Abs(values[i] - kept));
                    variation = Math.Max(variation, Math.Abs(values[i]));
                }
            }

            factors[cell] = variation > 0 ? Math.Pow(missed / variation, 1.0 / (degree - 1)) : 0;
        }

        return factors;
    }
}
