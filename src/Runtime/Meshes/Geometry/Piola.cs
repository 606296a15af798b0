using FormCompiler.Elements;

namespace FormCompiler.Meshes;

/// <summary>Maps the value of a basis function between the reference cell and a cell, in place.</summary>
internal static class Piola
{
    /// <summary>u = J û / det J, or u = J⁻ᵀ û.</summary>
    public static void PushForward(Mapping mapping, in Jacobian jacobian, Span<double> value) =>
        Apply(mapping, jacobian, value, isInverse: mapping == Mapping.Covariant, scale: 1 / jacobian.Determinant);

    /// <summary>û = det J J⁻¹ u, or û = Jᵀ u.</summary>
    public static void PullBack(Mapping mapping, in Jacobian jacobian, Span<double> value) =>
        Apply(mapping, jacobian, value, isInverse: mapping == Mapping.Contravariant, scale: jacobian.Determinant);

    private static void Apply(Mapping mapping, in Jacobian jacobian, Span<double> value, bool isInverse, double scale)
    {
        if (mapping == Mapping.Identity)
        {
            return;
        }

        var isTransposed = mapping == Mapping.Covariant;
        Span<double> before = stackalloc double[3];
        value.CopyTo(before);
        for (var i = 0; i < value.Length; i++)
        {
            var sum = 0.0;
            for (var j = 0; j < value.Length; j++)
            {
                var row = isTransposed ? j : i;
                var column = isTransposed ? i : j;
                var entry = isInverse ? jacobian.Inverse(row, column) : jacobian[row, column];
                sum += entry * before[j];
            }

            value[i] = isTransposed ? sum : scale * sum;
        }
    }
}
