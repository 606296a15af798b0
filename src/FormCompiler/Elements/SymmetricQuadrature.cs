namespace FormCompiler.Elements;

/// <summary>
/// Rules that are unchanged by any renumbering of the vertices, and need far fewer points than products of Gauss rules.
/// They are stored as orbits: a share of the total weight, then ascending barycentric coordinates whose distinct
/// permutations are the points. The numbers solve the moment equations, by Newton's method in extended precision.
/// </summary>
internal static class SymmetricQuadrature
{
    /// <summary>The rule with the fewest points that is exact to the degree, or null if the tables have none.</summary>
    public static QuadratureRule? Find(int dimension, int degree)
    {
        var orbits = dimension switch
        {
            2 => TriangleOrbits.OfDegree(degree),
            3 => TetrahedronOrbits.OfDegree(degree),
            _ => null,
        };
        if (orbits is null)
        {
            return null;
        }

        var points = new List<double>();
        var weights = new List<double>();
        var barycentric = new double[dimension + 1];
        for (var rowStart = 0; rowStart < orbits.Length; rowStart += 1 + barycentric.Length)
        {
            var share = orbits[rowStart];
            Array.Copy(orbits, rowStart + 1, barycentric, 0, barycentric.Length);
            var orbitSize = AddPermutations(points, barycentric);
            for (var i = 0; i < orbitSize; i++)
            {
                weights.Add(share * ReferenceCell.Volume(dimension) / orbitSize);
            }
        }

        return new QuadratureRule(dimension, points.ToArray(), weights.ToArray());
    }

    // Adds the points of one orbit, and returns their number.
    private static int AddPermutations(List<double> points, double[] barycentric)
    {
        var count = 0;
        do
        {
            for (var vertex = 1; vertex < barycentric.Length; vertex++)
            {
                points.Add(barycentric[vertex]);
            }

            count++;
        } while (NextPermutation(barycentric));
        return count;
    }

    // Steps to the next arrangement in lexicographic order, which meets each distinct one once.
    private static bool NextPermutation(double[] values)
    {
        var pivot = values.Length - 2;
        while (pivot >= 0 && values[pivot] >= values[pivot + 1])
        {
            pivot--;
        }

        if (pivot < 0)
        {
            return false;
        }

        var larger = values.Length - 1;
        while (values[larger] <= values[pivot])
        {
            larger--;
        }

        (values[pivot], values[larger]) = (values[larger], values[pivot]);
        Array.Reverse((Array)values, pivot + 1, values.Length - pivot - 1);
        return true;
    }
}
