using FormCompiler.Adaptivity;
using FormCompiler.Solvers;

namespace FormCompiler;

/// <summary>The ways to solve a problem.</summary>
public static class Solving
{
    /// <summary>Solves on the mesh as it is.</summary>
    /// <exception cref="SolveException">The system is singular, Newton's method failed, or a value was not finite.</exception>
    public static Solution Solve(this IProblem problem, Mesh mesh, SolveOptions? options = null)
    {
        using var discrete = new DiscreteProblem(
            problem.State.Snapshot(),
            mesh,
            new SolveContext(options ?? new SolveOptions())
        );
        return new PrimalSolver(discrete).Solve();
    }

    /// <summary>Refines the mesh until the error in the goal is below the tolerance. Check <see cref="AdaptiveResult.Converged"/>.</summary>
    /// <exception cref="SolveException">Not even the first level could be solved. A later failure ends the run with the levels that it has.</exception>
    public static AdaptiveResult Solve(
        this IProblem problem,
        Mesh mesh,
        Goal goal,
        double tolerance,
        AdaptiveOptions? options = null
    ) => problem.Solve(mesh, [(goal, tolerance)], options)[0];

    /// <summary>Goes on from an earlier solution of the same problem class, and from its mesh, to a tighter tolerance or for another goal.</summary>
    public static AdaptiveResult Solve(
        this IProblem problem,
        Solution start,
        Goal goal,
        double tolerance,
        AdaptiveOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(start);
        ArgumentNullException.ThrowIfNull(goal);
        return Adapt(problem, start.Mesh, start, [(goal, tolerance)], options)[0];
    }

    /// <summary>Refines one mesh until each of several goals is within its own tolerance. The results come in the order of the goals.</summary>
    public static IReadOnlyList<AdaptiveResult> Solve(
        this IProblem problem,
        Mesh mesh,
        IReadOnlyList<(Goal Goal, double Tolerance)> goals,
        AdaptiveOptions? options = null
    ) =>
        goals.Count == 0 || goals.Any(target => target.Goal is null)
            ? throw new ArgumentException("Give at least one goal, and none that is null.", nameof(goals))
            : Adapt(problem, mesh, null, [.. goals], options);

    /// <summary>
    /// Refines the mesh with no goal, until a norm of the cell and facet residuals is below the tolerance. That norm follows the
    /// error in the energy norm only up to a constant, so this gives a good mesh and not a bound.
    /// </summary>
    public static AdaptiveResult Solve(
        this IProblem problem,
        Mesh mesh,
        double tolerance,
        AdaptiveOptions? options = null
    ) => Adapt(problem, mesh, null, [(null, tolerance)], options)[0];

    /// <summary>The problem's equations on a mesh, as matrices and vectors for another solver.</summary>
    public static DiscreteSystem Discretise(this IProblem problem, Mesh mesh) =>
        new(new DiscreteProblem(problem.State.Snapshot(), mesh, new SolveContext(new SolveOptions())));

    private static AdaptiveResult[] Adapt(
        IProblem problem,
        Mesh mesh,
        Solution? start,
        (Goal? Goal, double Tolerance)[] goals,
        AdaptiveOptions? options
    )
    {
        var setup = problem.State.Snapshot();
        options ??= new AdaptiveOptions();
        setup.RequireSuitable(mesh);
        setup.RequireOwn(start?.Setup.Definition ?? setup.Definition, "The solution to start from");
        Array.ForEach(goals, target =>
            setup.RequireOwn(target.Goal?.Owner ?? setup.Definition, $"The goal {target.Goal}")
        );
        return new AdaptiveLoop(
            setup,
            Array.ConvertAll(goals, target => new Target(target.Goal, target.Tolerance, options)),
            options
        ).Run(mesh, start);
    }
}
