namespace FormCompiler.Solvers;

/// <summary>The parts of a solve that are timed. <see cref="PhaseTimes"/> says what each covers.</summary>
internal enum Phase
{
    Other,
    Assembly,
    LinearSolves,
    Estimation,
    Refinement,
}
