namespace FormCompiler;

/// <summary>Where the time of a solve went, by the wall clock. The phases add up to <see cref="Total"/>.</summary>
public sealed class PhaseTimes
{
    internal PhaseTimes(TimeSpan[] phases) =>
        (Other, Assembly, LinearSolves, Estimation, Refinement) = (
            phases[0],
            phases[1],
            phases[2],
            phases[3],
            phases[4]
        );

    /// <summary>Numbering dofs, and assembling the matrices and vectors of the primal and dual problems.</summary>
    public TimeSpan Assembly { get; }

    /// <summary>Factorising and solving.</summary>
    public TimeSpan LinearSolves { get; }

    /// <summary>Extrapolating the dual, and computing the estimate and the indicators.</summary>
    public TimeSpan Estimation { get; }

    /// <summary>Marking, refining, and moving the solution to the new mesh.</summary>
    public TimeSpan Refinement { get; }

    /// <summary>The rest, the progress callback included.</summary>
    public TimeSpan Other { get; }

    /// <summary>The whole solve.</summary>
    public TimeSpan Total => Assembly + LinearSolves + Estimation + Refinement + Other;

    /// <summary>The total and its parts, in seconds.</summary>
    public override string ToString() =>
        FormattableString.Invariant(
            $"{Total.TotalSeconds:F2} s (assembly {Assembly.TotalSeconds:F2}, linear solves {LinearSolves.TotalSeconds:F2}, estimation {Estimation.TotalSeconds:F2}, refinement {Refinement.TotalSeconds:F2}, other {Other.TotalSeconds:F2})"
        );
}
