namespace FormCompiler.Solvers;

/// <summary>A solution that Newton's method has found.</summary>
/// <param name="Coefficients">The coefficients of the unknowns.</param>
/// <param name="JacobianDistance">How far from it the last Jacobian was taken, relative to its size.</param>
/// <param name="Rescue">What it took to get there.</param>
internal sealed record Root(double[] Coefficients, double JacobianDistance, NewtonRescue Rescue = NewtonRescue.None);
