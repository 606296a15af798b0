namespace FormCompiler.Reliability;

/// <summary>A problem, a first mesh, and a goal whose exact value is known.</summary>
internal sealed record Case(IProblem Problem, Mesh Mesh, Goal Goal, double Exact)
{
    public AdaptiveResult Solve(double tolerance, AdaptiveOptions options) =>
        Problem.Solve(Mesh, Goal, tolerance, options);
}
