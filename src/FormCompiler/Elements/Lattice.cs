namespace FormCompiler.Elements;

/// <summary>
/// The multi-indices up to a given order. They number both the polynomials on a simplex and its equispaced points.
/// </summary>
internal static class Lattice
{
    /// <summary>Their number, which is (order + dimension) choose dimension; zero for a negative order.</summary>
    public static int Count(int dimension, int order)
    {
        var count = order < 0 ? 0 : 1;
        for (var i = 1; i <= dimension; i++)
        {
            count = count * (order + i) / i;
        }

        return count;
    }

    /// <summary>The place of a multi-index in <see cref="Indices"/>, where lower orders come first.</summary>
    public static int Position(int dimension, MultiIndex index)
    {
        var position = 0;
        var remaining = index.Order;
        for (var axis = 0; axis < dimension; axis++)
        {
            position += Count(dimension - axis, remaining - 1);
            remaining -= index[axis];
        }

        return position;
    }

    /// <summary>All of them, by ascending order.</summary>
    public static MultiIndex[] Indices(int dimension, int order)
    {
        var indices = new MultiIndex[Count(dimension, order)];
        for (var i = 0; i < Count(dimension, order - 1); i++)
        {
            for (var axis = 0; axis < dimension; axis++)
            {
                var raised = indices[i].Raised(axis);
                indices[Position(dimension, raised)] = raised;
            }
        }

        return indices;
    }
}
