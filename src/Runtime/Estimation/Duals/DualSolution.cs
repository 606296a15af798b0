using FormCompiler.Solvers;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>A goal's dual solution in the enriched space, and the problem that it solves.</summary>
internal sealed record DualSolution(DualProblem Problem, double[] Z)
{
    // The estimate weighs z − πz, which is far smaller than z, and the more so the higher the degree.
    private const double ToleranceForDegreeOne = 1e-6;
    private const double ToleranceForHigherDegrees = 1e-9;

    /// <summary>Each cell's share of the <see cref="Estimation.Inconsistency"/>, if there is any.</summary>
    public double[]? Inconsistency { get; init; }

    /// <summary>
    /// What each cell's share of the weighted residual gains from its neighbours; null to average facet terms.
    /// </summary>
    public double[]? Exchange { get; init; }

    /// <summary>
    /// The relative accuracy to which an iterative method must find the dual of a solution in a space.
    /// </summary>
    public static double ToleranceFor(FunctionSpace space) =>
        space.Element.Elements.All(element => element.Degree <= 1) ? ToleranceForDegreeOne : ToleranceForHigherDegrees;
}
