using FormCompiler.Elements;
using MathNet.Numerics.LinearAlgebra;

namespace Runtime.Tests.Elements;

/// <summary>Two physical cells share a facet, under random numberings of their vertices.</summary>
internal sealed class ConformityTests
{
    [TestCaseSource(typeof(Samples), nameof(Samples.ConformingElements))]
    public void TracesAgreeAcrossAFacet(ElementFamily family, int dimension, int degree)
    {
        var random = new Random(1);
        var element = Element.Get(family, dimension, degree);
        if (family == ElementFamily.Nedelec && dimension == 1)
        {
            // A point has no tangents, so there is no trace, and the cells must share nothing.
            Assert.That(element.FacetDofs(0), Is.Empty);
            return;
        }

        for (var trial = 0; trial < 20; trial++)
        {
            var numbers = Enumerable.Range(0, dimension + 2).ToArray();
            random.Shuffle(numbers);
            var positions = Positions(random, numbers);
            int[] shared = [.. numbers[2..].Order()];
            var sharedDofs = Samples.Numbers(random, element.FacetDofs(0).Length);
            var point = shared
                .Zip(Samples.Barycentric(random, dimension), (vertex, share) => share * positions[vertex])
                .Aggregate((a, b) => a + b);

            double[] Trace(int apex)
            {
                int[] cell = [.. shared.Append(apex).Order()];
                var dofs = Samples.Numbers(random, element.DofCount);
                foreach (var (dof, value) in element.FacetDofs(dimension - Array.IndexOf(cell, apex)).Zip(sharedDofs))
                {
                    dofs[dof] = value;
                }

                var field = Value(element, dofs, [.. cell.Select(vertex => positions[vertex])], point);
                var tangents = shared[1..].Select(vertex => positions[vertex] - positions[shared[0]]);
                return element.Mapping switch
                {
                    Mapping.Contravariant =>
                    [
                        Matrix<double>.Build.DenseOfColumnVectors(tangents.Append(field)).Determinant(),
                    ],
                    Mapping.Covariant => [.. tangents.Select(field.DotProduct)],
                    _ => [field[0]],
                };
            }

            var trace = Trace(numbers[0]);
            Assert.That(trace.Max(Math.Abs), Is.GreaterThan(1e-6));
            Assert.That(trace, Is.EqualTo(Trace(numbers[1])).Within(1e-10));
        }
    }

    // The first two numbers are the apexes, on either side of the facet that the others span.
    private static Vector<double>[] Positions(Random random, int[] numbers)
    {
        var dimension = numbers.Length - 2;
        var positions = new Vector<double>[numbers.Length];
        for (var i = 0; i < numbers.Length; i++)
        {
            positions[numbers[i]] = Vector<double>.Build.Dense(dimension, axis =>
                (i == 1 || i == axis + 2 ? 1 : 0) + 0.1 * random.NextDouble() + (i == 1 ? 0.5 : 0)
            );
        }

        return positions;
    }

    private static Vector<double> Value(Element element, double[] dofs, Vector<double>[] vertices, Vector<double> point)
    {
        var jacobian = Matrix<double>.Build.DenseOfColumnVectors(vertices[1..].Select(vertex => vertex - vertices[0]));
        var reference = Vector<double>.Build.Dense(
            Samples.Evaluate(element.Basis, dofs, [.. jacobian.Solve(point - vertices[0])])
        );
        return element.Mapping switch
        {
            Mapping.Contravariant => jacobian * reference / jacobian.Determinant(),
            Mapping.Covariant => jacobian.Transpose().Solve(reference),
            _ => reference,
        };
    }
}
