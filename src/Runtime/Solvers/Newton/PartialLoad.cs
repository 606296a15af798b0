using FormCompiler.Algebra;

namespace FormCompiler.Solvers;

/// <summary>
/// A share t of whatever drives a problem away from a start u₀: the equations F(u) = (1 − t) F(u₀), with fixed values a
/// share t of the way from u₀ to their own. From a body at rest, that is a share of its forces and of its prescribed
/// displacements.
/// </summary>
internal sealed record PartialLoad(double[] Start, double[] StartResidual, double Share)
{
    /// <summary>Turns the problem's residual into that under this load, in place.</summary>
    public void ReduceResidual(double[] residual) => Vectors.AddScaled(residual, Share - 1, StartResidual);

    /// <summary>The value of a fixed dof under this load, given those at the start and under the full one.</summary>
    public double FixedValue(double atStart, double fullValue) => atStart + Share * (fullValue - atStart);
}
