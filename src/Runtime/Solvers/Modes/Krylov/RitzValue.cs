using System.Numerics;
using FormCompiler.Algebra;

namespace FormCompiler.Solvers;

/// <summary>An eigenvalue of a small matrix. Of a complex pair, each member has one part of the eigenvector.</summary>
/// <param name="Value">The eigenvalue.</param>
/// <param name="Vector">The eigenvector, or its real or imaginary part.</param>
/// <param name="LastShare">The size of the whole eigenvector's last entry, over that of all of it.</param>
internal sealed record RitzValue(Complex Value, double[] Vector, double LastShare)
{
    public double Size => Value.Magnitude;

    /// <summary>All of a square matrix, the largest first.</summary>
    public static RitzValue[] Of(int size, Func<int, int, double> entry)
    {
        var matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(size, size, entry);
        var scale = Math.Max(matrix.InfinityNorm(), double.Epsilon);
        var decomposition = (matrix / scale).Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Asymmetric);
        var vectors = decomposition.EigenVectors;
        var values = new RitzValue[size];
        for (var index = 0; index < size; index++)
        {
            // The two columns of a pair are adjacent, and the positive imaginary part comes first.
            var value = decomposition.EigenValues[index];
            var own = vectors.Column(index).ToArray();
            var partner =
                value.Imaginary == 0 ? new double[size] : vectors.Column(index + Math.Sign(value.Imaginary)).ToArray();
            var share = double.Hypot(own[^1], partner[^1]) / double.Hypot(Vectors.Norm(own), Vectors.Norm(partner));
            values[index] = new RitzValue(scale * value, own, share);
        }

        return [.. values.OrderByDescending(value => value.Size)];
    }
}
