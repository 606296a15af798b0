using FormCompiler.Solvers;
using static System.FormattableString;

namespace FormCompiler;

/// <summary>Where the time of a solve went, by the wall clock. The phases add up to <see cref="Total"/>.</summary>
public sealed class PhaseTimes
{
    internal PhaseTimes(Func<Phase, TimeSpan> timeOf)
    {
        Assembly = timeOf(Phase.Assembly);
        LinearSolves = timeOf(Phase.LinearSolves);
        Estimation = timeOf(Phase.Estimation);
        Refinement = timeOf(Phase.Refinement);
        Other = timeOf(Phase.Other);
    }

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

    internal static PhaseTimes Zero { get; } = new(_ => TimeSpan.Zero);

    /// <summary>The total and its parts, in seconds.</summary>
    public override string ToString() =>
        $"{Seconds(Total)} s (assembly {Seconds(Assembly)}, linear solves {Seconds(LinearSolves)}, "
        + $"estimation {Seconds(Estimation)}, refinement {Seconds(Refinement)}, other {Seconds(Other)})";

    private static string Seconds(TimeSpan time) => Invariant($"{time.TotalSeconds:F2}");
}
