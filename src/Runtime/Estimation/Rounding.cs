using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>The round-off in a goal's value and in its estimate.</summary>
internal static class Rounding
{
    private const double Epsilon = 2.2e-16;

    /// <param name="space">The problem's.</param>
    /// <param name="magnitudes">Σⱼ |Aᵢⱼ uⱼ| for each equation.</param>
    /// <param name="z">The dual solution in that space.</param>
    /// <param name="goalTerms">The sum of the sizes of the goal's own terms.</param>
    public static double Of(FunctionSpace space, double[] magnitudes, double[] z, double goalTerms)
    {
        // Rounding a gradient upsets a cell's equations by amounts that sum to zero, so only the dual's spread over the cell weighs it.
        // That matters in tiny cells. Elsewhere it is sharper to let the equations' errors add as random ones do.
        var (weighted, spreads) = (new double[z.Length], Spreads(space, z));
        Vectors.Scale(magnitudes, z, weighted);
        return Epsilon
            * (
                Math.Min(2 * Vectors.Norm(weighted), Vectors.Dot(magnitudes, spreads))
                + (4 + Remoteness(space.Mesh)) * goalTerms
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Spreads(FunctionSpace space, double[] z)
    {
        var spreads = new double[z.Length];
        foreach (var block in space.Element.Blocks)
        {
            var isContinuous = block.Element.IsNodal && block.Element.FacetDofs(0).Length > 0;
            for (var cell = 0; cell < space.Mesh.CellCount; cell++)
            {
                var dofs = space.DofsOf(cell, block);
                var (origin, spread) = (isContinuous ? z[dofs[0]] : 0, 0.0);
                foreach (var dof in dofs)
                {
                    spread = double.MaxNative(spread, Math.Abs(z[dof] - origin));
                }

                foreach (var dof in dofs)
                {
                    spreads[dof] = double.MaxNative(spreads[dof], spread);
                }
            }
        }

        return spreads;
    }

    // Coordinates far from the origin resolve the domain only this many times less finely.
    private static double Remoteness(Mesh mesh)
    {
        var (low, high) = (mesh.Bounds.Low, mesh.Bounds.High);
        return Enumerable
            .Range(0, mesh.Dimension)
            .Max(axis => Math.Max(Math.Abs(low[axis]), Math.Abs(high[axis])) / (high[axis] - low[axis]));
    }
}
