namespace FormCompiler.Solvers;

/// <summary>How a solution was found. <see cref="Solution"/> shows each of these under the same name.</summary>
internal sealed record SolveRecord(string SolverName, int NewtonIterations, NewtonRescue Rescue, PhaseTimes Times)
{
    public IReadOnlyList<string> Notes { get; init; } = [];
}
