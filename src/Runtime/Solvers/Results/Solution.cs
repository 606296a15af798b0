using FormCompiler.Problems;
using FormCompiler.Solvers;
using FormCompiler.Spaces;

namespace FormCompiler;

/// <summary>The solution of a problem on one mesh. It keeps the parameters, data and conditions that the problem had when it was solved.</summary>
public sealed class Solution : DiscreteFunction
{
    private readonly SolveOptions _options;

    internal Solution(
        ProblemSetup setup,
        FunctionSpace space,
        double[] coefficients,
        SolveOptions options,
        int newtonIterations,
        string solverName,
        PhaseTimes times
    )
        : base(setup, space, coefficients)
    {
        _options = new SolveOptions { LinearSolver = options.LinearSolver, Threads = options.Threads };
        (NewtonIterations, SolverName, Times) = (newtonIterations, solverName, times);
    }

    /// <summary>A solution that was not computed here, with where it came from in place of the solver's name.</summary>
    internal Solution(ProblemSetup setup, FunctionSpace space, double[] coefficients, string origin)
        : this(
            setup,
            space,
            coefficients,
            new SolveOptions(),
            0,
            origin,
            new PhaseTimes(new TimeSpan[(int)Phase.Refinement + 1])
        ) { }

    /// <summary>How many Jacobians it took: one for a linear problem.</summary>
    public int NewtonIterations { get; }

    /// <summary>The method that solved the linear systems, such as "sparse Cholesky".</summary>
    public string SolverName { get; }

    /// <summary>Where the time went, from the call of <c>Solve</c> until this solution was found.</summary>
    public PhaseTimes Times { get; }

    /// <summary>The values that the problem's parameters had, by name.</summary>
    public IReadOnlyDictionary<string, double> Parameters =>
        Setup.Definition.Parameters.Zip(Setup.Parameters, (parameter, value) => (parameter.Name, value)).ToDictionary();

    /// <summary>The value M(u_h) of a goal.</summary>
    public double Evaluate(Goal goal)
    {
        ArgumentNullException.ThrowIfNull(goal);
        using var problem = Discretised();
        return problem.Evaluate(goal, Coefficients).Value;
    }

    /// <summary>
    /// The derivative of a goal with respect to each double property of the problem, by name, from one dual solve. It follows the
    /// properties through the forms; the values of conditions and the functions behind fields are held constant.
    /// </summary>
    public IReadOnlyDictionary<string, double> Sensitivities(Goal goal)
    {
        ArgumentNullException.ThrowIfNull(goal);
        using var problem = Discretised();
        return new DualProblem(problem, Coefficients, goal).Sensitivities();
    }

    /// <summary>The problem, the size, the solver and the time.</summary>
    public override string ToString() =>
        $"{Setup.Definition.Name}: {DofCount} dofs on {Mesh.CellCount} cells, by {SolverName} in {Times}";

    private DiscreteProblem Discretised() => new(Setup, Space, new SolveContext(_options));
}
