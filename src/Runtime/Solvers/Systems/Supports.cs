using FormCompiler.Algebra;
using FormCompiler.Elements;
using FormCompiler.LinearSolvers;
using FormCompiler.Meshes;
using FormCompiler.Spaces;

namespace FormCompiler.Solvers;

/// <summary>Whether the fixed dofs of one Lagrange unknown leave it a constant or a rigid motion.</summary>
internal static class Supports
{
    // A motion is held if this share of it, at the fixed dofs, is not made of the other motions.
    private const double LeastIndependentShare = 1e-10;

    /// <summary>False for any other kind of space.</summary>
    public static bool HoldEveryPart(FunctionSpace space, FixedDofs fixedDofs)
    {
        if (space.Element is not { Elements: [{ Family: ElementFamily.Lagrange }], TensorRanks: [< 2] })
        {
            return false;
        }

        var parts = ConnectedParts.Of(space.Mesh);
        var partOfDof = new int[space.DofCount];
        for (var entry = 0; entry < space.CellDofs.Length; entry++)
        {
            partOfDof[space.CellDofs[entry]] = parts.OfCell[entry / space.Element.DofCount];
        }

        var motions = Array.ConvertAll(Motions.Of(space)[0].Elementary, fixedDofs.Offsets);
        var fixedInPart = fixedDofs.Dofs.ToLookup(dof => partOfDof[dof]);
        return Enumerable.Range(0, parts.Count).All(part => AreIndependent(motions, [.. fixedInPart[part]]));
    }

    private static bool AreIndependent(double[][] motions, int[] dofs)
    {
        var orthogonal = new List<double[]>();
        foreach (var motion in motions)
        {
            var rest = Array.ConvertAll(dofs, dof => motion[dof]);
            var size = Vectors.Norm(rest);
            foreach (var earlier in orthogonal)
            {
                Vectors.AddScaled(rest, -Vectors.Dot(rest, earlier) / Vectors.Dot(earlier, earlier), earlier);
            }

            if (Vectors.Norm(rest) <= LeastIndependentShare * size)
            {
                return false;
            }

            orthogonal.Add(rest);
        }

        return true;
    }
}
