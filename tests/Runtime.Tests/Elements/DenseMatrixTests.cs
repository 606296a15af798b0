using FormCompiler.Elements;
using MathNet.Numerics.LinearAlgebra;

namespace Runtime.Tests.Elements;

internal sealed class DenseMatrixTests
{
    [Test]
    public void InverseMatchesMathNetWhenPivotingIsNeeded([Values(2, 7, 20)] int n)
    {
        var entries = Samples.Numbers(new Random(n), n * n);
        entries[0] = 0;
        var expected = Matrix<double>.Build.DenseOfRowMajor(n, n, entries).Inverse().ToRowMajorArray();
        Assert.That(DenseMatrix.Inverse(entries, n), Is.EqualTo(expected).Within(1e-11));
    }

    [Test]
    public void RefusesASingularMatrix() =>
        Assert.Throws<ArgumentException>(() => DenseMatrix.Inverse([1, 2, 2, 4], 2));
}
