namespace FormCompiler;

/// <summary>What Newton's method needed to find a solution, after a plain run from its start had failed.</summary>
public enum NewtonRescue
{
    /// <summary>Nothing: the plain run converged, or the problem is linear.</summary>
    None,

    /// <summary>Starting from the initial guess again, in place of the solution on the level before.</summary>
    Restart,

    /// <summary>Starting from the mean boundary values or from 1, in place of zero.</summary>
    OtherStart,

    /// <summary>Taking the first Jacobian away from the start, where the form does not degenerate.</summary>
    ShiftedJacobian,

    /// <summary>Searching each line for the minimum, however near or far.</summary>
    LineMinimum,

    /// <summary>Applying the loads and the fixed values in steps.</summary>
    LoadSteps,

    /// <summary>Taking full steps, with no line search.</summary>
    FullSteps,
}
