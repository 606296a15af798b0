namespace FormCompiler.Elements;

/// <summary>
/// Repeats a rule on the pieces of Freudenthal's subdivision of the reference cell. In the coordinates
/// yᵢ = xᵢ + … + x_d the cell is 1 ≥ y₁ ≥ … ≥ y_d ≥ 0, and a grid of cubes, each cut into one simplex for every
/// ordering of the axes, fits it exactly.
/// </summary>
internal static class CompositeQuadrature
{
    // The permutations of the axes, by dimension.
    // csharpier-ignore
    private static readonly int[][][] Orderings =
    [
        [[]],
        [[0]],
        [[0, 1], [1, 0]],
        [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]],
    ];

    /// <summary>The rule on each of the divisions^dimension small simplices.</summary>
    public static QuadratureRule Repeat(QuadratureRule rule, int divisions)
    {
        var dimension = rule.Dimension;
        var points = new List<double>();
        var pieces = 0;
        foreach (var corner in Lattice.Indices(dimension, divisions - 1))
        {
            foreach (var ordering in Orderings[dimension])
            {
                if (IsInside(corner, ordering))
                {
                    AddPoints(points, rule, corner, ordering, divisions);
                    pieces++;
                }
            }
        }

        var weights = new double[pieces * rule.Count];
        for (var piece = 0; piece < pieces; piece++)
        {
            for (var point = 0; point < rule.Count; point++)
            {
                weights[piece * rule.Count + point] = rule.Weights[point] / pieces;
            }
        }

        return new QuadratureRule(dimension, points.ToArray(), weights);
    }

    // A cube's corner is given in x. Where xᵢ = 0 there, only the pieces with yᵢ ≥ yᵢ₊₁ lie in the cell.
    private static bool IsInside(MultiIndex corner, int[] ordering)
    {
        for (var axis = 0; axis + 1 < ordering.Length; axis++)
        {
            if (corner[axis] == 0 && ordering[axis] > ordering[axis + 1])
            {
                return false;
            }
        }

        return true;
    }

    // A piece is the reference cell with its y coordinates permuted, and xᵢ = yᵢ − yᵢ₊₁ leads back from them.
    private static void AddPoints(
        List<double> points,
        QuadratureRule rule,
        MultiIndex corner,
        int[] ordering,
        int divisions
    )
    {
        for (var point = 0; point < rule.Count; point++)
        {
            for (var axis = 0; axis < ordering.Length; axis++)
            {
                var y = TailSum(rule, point, ordering[axis]);
                var nextY = axis + 1 < ordering.Length ? TailSum(rule, point, ordering[axis + 1]) : 0;
                points.Add((corner[axis] + y - nextY) / divisions);
            }
        }
    }

    // yᵢ of one of the rule's points, where i is the first axis of the sum.
    private static double TailSum(QuadratureRule rule, int point, int firstAxis)
    {
        var sum = 0.0;
        for (var axis = firstAxis; axis < rule.Dimension; axis++)
        {
            sum += rule.Points[point * rule.Dimension + axis];
        }

        return sum;
    }
}
