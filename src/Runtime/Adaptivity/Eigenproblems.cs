using FormCompiler.Kernels;
using FormCompiler.Problems;
using FormCompiler.Solvers;
using static System.FormattableString;

namespace FormCompiler;

/// <summary>
/// The goals and the plain solve of a problem whose equation holds <see cref="Notation.Eigenvalue"/>.
/// </summary>
public static class Eigenproblems
{
    /// <summary>An eigenvalue as a goal. The solution of its result is the mode.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="index">Its place in ascending order, from 0. A multiple eigenvalue has several.</param>
    /// <param name="above">
    /// Only greater eigenvalues are counted. By default all are, except that buckling loads are counted from zero.
    /// </param>
    public static Goal Eigenvalue(this IProblem problem, int index, double? above = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        var name = above is null ? Invariant($"Eigenvalue {index}") : Invariant($"Eigenvalue {index} above {above}");
        return new Goal(DefinitionOf(problem, above), name, new EigenvalueGoal(index, above));
    }

    /// <summary>
    /// The first modes on the mesh as it is, with no error control. Each has its <see cref="Solution.Eigenvalue"/>.
    /// </summary>
    /// <param name="problem">The problem.</param>
    /// <param name="mesh">The mesh.</param>
    /// <param name="count">How many modes to find.</param>
    /// <param name="above">As for <see cref="Eigenvalue"/>.</param>
    /// <param name="options">How to solve.</param>
    /// <exception cref="SolveException">The mesh has fewer modes, or they could not be found.</exception>
    public static IReadOnlyList<Solution> SolveModes(
        this IProblem problem,
        Mesh mesh,
        int count,
        double? above = null,
        SolveOptions? options = null
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        _ = DefinitionOf(problem, above);
        options ??= new SolveOptions();
        var discrete = new DiscreteProblem(Solving.SetupAt(problem, options.Degree), mesh, new SolveContext(options));
        var spectrum = ModeSolver.Solve(discrete, count, above).Requiring(count);
        return [.. Enumerable.Range(0, count).Select(spectrum.SolutionOf)];
    }

    /// <summary>Refuses an adaptive run of an eigenvalue problem that would give no bound on eigenvalues.</summary>
    internal static void RequireSuitable(ProblemDefinition definition, Goal?[] goals, AdaptiveOptions options)
    {
        foreach (var goal in goals)
        {
            _ = EigenvalueGoals.PartsOf(goal ?? throw HasNoSingleSolution(definition));
        }

        if (options.Dual != DualMethod.Enriched)
        {
            throw new ArgumentException(
                "An eigenvalue needs DualMethod.Enriched, since only a solve one degree higher confirms the order of "
                    + "the modes. Remove the option Dual.",
                nameof(options)
            );
        }
    }

    internal static InvalidOperationException HasNoSingleSolution(ProblemDefinition definition) =>
        new(
            $"{definition.Name} is an eigenvalue problem, and has no single solution. "
                + "Call Solve with the goal Eigenvalue(k) and a tolerance, or SolveModes for the modes on one mesh."
        );

    private static ProblemDefinition DefinitionOf(IProblem problem, double? above)
    {
        if (above is { } floor && !double.IsFinite(floor))
        {
            throw new ArgumentOutOfRangeException(
                nameof(above),
                above,
                "It must be finite. Leave it out to count all."
            );
        }

        var definition = problem.State.Definition;
        return definition.IsEigenproblem
            ? definition
            : throw new InvalidOperationException(
                $"{definition.Name} has no eigenvalues, because its equation does not hold Eigenvalue. "
                    + "Write it as in Dot(Grad(u), Grad(v)) * dx == Eigenvalue * u * v * dx."
            );
    }
}
