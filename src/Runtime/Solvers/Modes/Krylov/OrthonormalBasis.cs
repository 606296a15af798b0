using FormCompiler.Algebra;

namespace FormCompiler.Solvers;

/// <summary>A growing list of orthonormal vectors.</summary>
internal sealed class OrthonormalBasis(Workers workers)
{
    // Where a vector loses more than this share of its length, its round-off is no longer orthogonal.
    private const double ShareThatNeedsSecondPass = 0.01;

    // What is left below this share is round-off.
    private const double NegligibleShare = 1e-12;

    private readonly List<double[]> _vectors = [];

    public int Count => _vectors.Count;

    public double[] this[int index] => _vectors[index];

    /// <summary>Σ factors[i] vectors[i].</summary>
    public static double[] Combination(IReadOnlyList<double[]> vectors, double[] factors, Workers workers)
    {
        var sum = new double[vectors[0].Length];
        for (var index = 0; index < factors.Length; index++)
        {
            Vectors.AddScaled(sum, factors[index], vectors[index], workers);
        }

        return sum;
    }

    /// <summary>
    /// Adds what a vector has beyond the basis, and overwrites it. It gives the vector's coordinates, of which the last
    /// is zero if nothing was added.
    /// </summary>
    public double[] Add(double[] vector)
    {
        var coordinates = new double[Count + 1];
        var original = Vectors.Norm(vector, workers);
        var length = Orthogonalise(vector, coordinates);
        if (length < ShareThatNeedsSecondPass * original)
        {
            length = Orthogonalise(vector, coordinates);
        }

        if (length > NegligibleShare * original)
        {
            Vectors.Multiply(vector, 1 / length);
            _vectors.Add(vector);
            coordinates[^1] = length;
        }

        return coordinates;
    }

    /// <summary>
    /// Takes the basis out of a vector, adds what it took to the coordinates, and gives the length left.
    /// </summary>
    public double Orthogonalise(double[] vector, double[] coordinates)
    {
        // The latest vectors hold most of it, and the others then take out the round-off of those.
        for (var index = Count - 1; index >= 0; index--)
        {
            var share = Vectors.Dot(_vectors[index], vector, workers);
            Vectors.AddScaled(vector, -share, _vectors[index], workers);
            coordinates[index] += share;
        }

        return Vectors.Norm(vector, workers);
    }

    /// <summary>Replaces the vectors from one on by a basis of some of their combinations.</summary>
    public void Compress(int first, IEnumerable<double[]> combinations)
    {
        var old = _vectors[first..];
        _vectors.RemoveRange(first, old.Count);
        foreach (var factors in combinations)
        {
            Add(Combination(old, factors, workers));
        }
    }
}
