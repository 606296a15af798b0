using System.Runtime.CompilerServices;
using FormCompiler.Algebra;

namespace FormCompiler.Meshes;

/// <summary>
/// Rewrites a polynomial with vector values in other Bernstein polynomials. Each new coefficient is a mean of old ones,
/// so nothing is lost to round-off, and a facet whose coefficients are zero keeps them zero.
/// </summary>
internal static class BernsteinForms
{
    /// <summary>The coefficients at the same or a higher order, in a new array.</summary>
    public static Point[] Elevated(Bernstein basis, Point[] controls, int order)
    {
        if (basis.Order == order)
        {
            return [.. controls];
        }

        var higher = Bernstein.Get(basis.Dimension, basis.Order + 1);
        var elevated = new Point[higher.Count];
        for (var polynomial = 0; polynomial < controls.Length; polynomial++)
        {
            for (var vertex = 0; vertex <= basis.Dimension; vertex++)
            {
                var weight = (basis.Powers[polynomial][vertex] + 1.0) / higher.Order;
                elevated[basis.Raised(polynomial, vertex)] += weight * controls[polynomial];
            }
        }

        return Elevated(higher, elevated, order);
    }

    /// <summary>The coefficients on the same cell, whose corner k is now what was corner oldCorners[k].</summary>
    public static Point[] Reordered(Bernstein basis, Point[] controls, int[] oldCorners)
    {
        var reordered = new Point[controls.Length];
        Span<int> powers = stackalloc int[oldCorners.Length];
        for (var polynomial = 0; polynomial < controls.Length; polynomial++)
        {
            for (var corner = 0; corner < powers.Length; corner++)
            {
                powers[corner] = basis.Powers[polynomial][oldCorners[corner]];
            }

            reordered[basis.NumberOf(powers)] = controls[polynomial];
        }

        return reordered;
    }

    /// <summary>
    /// The coefficients on a part of the cell. Each corner of the part is the midpoint of two of the cell's corners,
    /// which may be the same one.
    /// </summary>
    public static Point[] Restricted(Bernstein basis, Point[] controls, EdgeEnds[] corners)
    {
        var restricted = new Point[controls.Length];
        Blossom(basis, controls, firstCorner: 0, new int[corners.Length]);
        return restricted;

        // The coefficient with the powers α is what α₀ steps of de Casteljau toward corner 0, α₁ toward corner 1, and
        // so on, leave. Coefficients that begin with the same steps share them.
        void Blossom(Bernstein remaining, Point[] values, int firstCorner, int[] powers)
        {
            if (remaining.Order == 0)
            {
                restricted[basis.NumberOf(powers)] = values[0];
                return;
            }

            for (var corner = firstCorner; corner < corners.Length; corner++)
            {
                powers[corner]++;
                Blossom(remaining.Lower, StepToward(corners[corner], remaining.Lower, values), corner, powers);
                powers[corner]--;
            }
        }
    }

    /// <summary>The coefficient at a vertex, which is the polynomial's value there.</summary>
    public static Point AtVertex(Bernstein basis, Point[] controls, int vertex)
    {
        Span<int> powers = stackalloc int[basis.Dimension + 1];
        powers[vertex] = basis.Order;
        return controls[basis.NumberOf(powers)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Point[] StepToward(EdgeEnds corner, Bernstein lower, Point[] values)
    {
        var next = new Point[lower.Count];
        for (var polynomial = 0; polynomial < next.Length; polynomial++)
        {
            next[polynomial] =
                0.5 * (values[lower.Raised(polynomial, corner.Low)] + values[lower.Raised(polynomial, corner.High)]);
        }

        return next;
    }
}
