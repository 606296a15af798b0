using FormCompiler.Algebra;

namespace FormCompiler.Solvers;

/// <summary>
/// The linear equations for a Newton step. Boundary values that are not yet met enter through them, so that the
/// interior follows the boundary from the first step on.
/// </summary>
/// <param name="jacobian">The matrix.</param>
/// <param name="lifting">Null if the fixed dofs have their values.</param>
internal sealed class LinearisedEquations(LinearSystem jacobian, Lifting? lifting)
{
    /// <summary>Whether a step moves the fixed dofs.</summary>
    public bool ImposesValues => lifting is not null;

    public double NormOfRightSide(double[] residual) => Vectors.Norm(RightSide(residual, unimposed: 1));

    /// <summary>The step that would remove a residual.</summary>
    /// <param name="residual">The residual at the point that the step starts from.</param>
    /// <param name="unimposed">The share of the lifting that this point still lacks.</param>
    /// <param name="accuracy">The relative tolerance of the linear solve.</param>
    public double[] Correction(double[] residual, double unimposed, double accuracy)
    {
        var step = jacobian.Solve(RightSide(residual, unimposed), accuracy);
        Vectors.Negate(step);
        if (lifting is not null)
        {
            Vectors.AddScaled(step, unimposed, lifting.Shortfall);
        }

        return step;
    }

    private double[] RightSide(double[] residual, double unimposed) =>
        lifting is null ? residual : Vectors.Sum(residual, unimposed, lifting.Residual);
}

/// <summary>The change that gives the fixed dofs their values.</summary>
/// <param name="Shortfall">What each fixed dof lacks, and zero at the others.</param>
/// <param name="Residual">The Jacobian times that, in the free rows.</param>
internal sealed record Lifting(double[] Shortfall, double[] Residual);
