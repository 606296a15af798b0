using FormCompiler.Algebra;

namespace FormCompiler.Solvers;

/// <summary>
/// A share t of whatever drives a problem away from a start u₀: the equations F(u) = (1 − t) F(u₀), with fixed values a share t of the
/// way from u₀ to their own. From a body at rest, that is a share of its forces and of its prescribed displacements.
/// </summary>
internal sealed record PartialLoad(double[] Start, double[] StartResidual, double Share)
{
    /// <summary>In place.</summary>
    public double[] Reduce(double[] residual)
    {
        Vectors.Add(residual, Share - 1, StartResidual, residual);
        return residual;
    }

    public void ReduceValues(double[] values, int[] fixedDofs) =>
        Array.ForEach(fixedDofs, dof => values[dof] = Start[dof] + Share * (values[dof] - Start[dof]));
}
