namespace FormCompiler;

/// <summary>What <c>LoadSolution</c> needs to know beyond the file and the problem.</summary>
public sealed record SolutionLoadOptions
{
    /// <summary>
    /// The shapes that the mesh had from <see cref="Shape.FromProjection"/>, in any order. A file cannot hold their
    /// code, but it holds enough to tell which belongs where, and to refuse a wrong one.
    /// </summary>
    public IReadOnlyList<Shape> Shapes { get; init; } = [];

    /// <summary>
    /// Accepts a solution that was computed with other parameter values than the problem has now. The solution keeps
    /// the saved values, and the problem keeps its own.
    /// </summary>
    public bool AllowOtherParameters { get; init; }
}
