using FormCompiler.Elements;
using FormCompiler.Meshes;

namespace FormCompiler.Spaces;

/// <summary>Maps the value of a basis function between the reference cell and a cell, in place.</summary>
internal static class Piola
{
    /// <summary>u = J û / det J, or u = J⁻ᵀ û.</summary>
    public static void PushForward(Mapping mapping, in CellGeometry cell, Span<double> value) =>
        Apply(mapping, cell, value, useJacobian: mapping == Mapping.Contravariant, scale: 1 / cell.Determinant);

    /// <summary>û = det J J⁻¹ u, or û = Jᵀ u.</summary>
    public static void PullBack(Mapping mapping, in CellGeometry cell, Span<double> value) =>
        Apply(mapping, cell, value, useJacobian: mapping == Mapping.Covariant, scale: cell.Determinant);

    private static void Apply(Mapping mapping, in CellGeometry cell, Span<double> value, bool useJacobian, double scale)
    {
        if (mapping == Mapping.Identity)
        {
            return;
        }

        Span<double> before = stackalloc double[3];
        value.CopyTo(before);
        for (var i = 0; i < value.Length; i++)
        {
            var sum = 0.0;
            for (var j = 0; j < value.Length; j++)
            {
                var (row, column) = mapping == Mapping.Covariant ? (j, i) : (i, j);
                sum += (useJacobian ? cell.Jacobian(row, column) : cell.Inverse(row, column)) * before[j];
            }

            value[i] = mapping == Mapping.Covariant ? sum : scale * sum;
        }
    }
}
