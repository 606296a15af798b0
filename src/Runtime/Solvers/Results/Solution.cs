using FormCompiler.Problems;
using FormCompiler.Solvers;
using FormCompiler.Spaces;

namespace FormCompiler;

/// <summary>
/// The solution of a problem on one mesh. It keeps the parameters, data and conditions that the problem had when it was
/// solved.
/// </summary>
public sealed class Solution : DiscreteFunction
{
    // For goals and sensitivities. The solve's own options may hold a callback, or a token that is cancelled by now.
    private readonly SolveOptions _options;
    private readonly SolveRecord _record;

    internal Solution(
        ProblemSetup setup,
        FunctionSpace space,
        double[] coefficients,
        SolveOptions options,
        SolveRecord record
    )
        : base(setup, space, coefficients)
    {
        _options = new SolveOptions { LinearSolver = options.LinearSolver, Threads = options.Threads };
        _record = record;
    }

    /// <summary>A solution that was not computed here, with where it came from in place of the solver's name.</summary>
    internal Solution(ProblemSetup setup, FunctionSpace space, double[] coefficients, string origin)
        : this(setup, space, coefficients, new SolveOptions(), new(origin, 0, NewtonRescue.None, PhaseTimes.Zero)) { }

    /// <summary>How many Jacobians it took, in failed attempts too: one for a linear problem.</summary>
    public int NewtonIterations => _record.NewtonIterations;

    /// <summary>What Newton's method needed to find it, after a plain run had failed.</summary>
    public NewtonRescue Rescue => _record.Rescue;

    /// <summary>The method that solved the linear systems, such as "sparse Cholesky".</summary>
    public string SolverName => _record.SolverName;

    /// <summary>Where the time went, from the call of <c>Solve</c> until this solution was found.</summary>
    public PhaseTimes Times => _record.Times;

    /// <summary>
    /// Warnings, in sentences: digits lost to round-off, a field that jumps where a form gives it no side, and then the
    /// <see cref="Mesh.Notes"/>.
    /// </summary>
    public IReadOnlyList<string> Notes => [.. _record.Notes, .. Mesh.Notes];

    /// <summary>The values that the problem's parameters had, by name.</summary>
    public IReadOnlyDictionary<string, double> Parameters =>
        Setup.Definition.Parameters.Select(parameter => parameter.Name).Zip(Setup.Parameters).ToDictionary();

    /// <summary>The eigenvalue whose mode this is.</summary>
    /// <exception cref="InvalidOperationException">The problem is no eigenvalue problem.</exception>
    public double Eigenvalue =>
        Setup.Definition.EigenvalueParameter is { } parameter
            ? Setup.Parameters[parameter]
            : throw new InvalidOperationException(
                $"{Setup.Definition.Name} has no eigenvalues, because its equation does not hold Eigenvalue."
            );

    /// <summary>The value M(u_h) of a goal.</summary>
    public double Evaluate(Goal goal) =>
        Checked(goal).Parts.Any(part => part is EigenvalueGoal)
            ? EigenvaluesOf(goal).Linearise(goal).Value
            : Linearise(goal).Value;

    /// <summary>
    /// The derivative of a goal with respect to each double property of the problem, by name, from one dual solve. It
    /// follows the properties through the forms, and through the outputs that conditions take. Any other value of a
    /// condition, and the functions behind fields, are held constant.
    /// </summary>
    public IReadOnlyDictionary<string, double> Sensitivities(Goal goal) =>
        Checked(goal).Owner.IsEigenproblem
            ? EigenvaluesOf(goal).Sensitivities(goal)
            : Solvers.Sensitivities.Of(new DualProblem(Linearise(goal)));

    /// <summary>The problem, the size, the solver and the time, the rescue if one was needed, and the notes.</summary>
    public override string ToString()
    {
        var text = $"{Setup.Definition.Name}: {DofCount} dofs on {Mesh.CellCount} cells, by {SolverName} in {Times}";
        var firstLine =
            Rescue == NewtonRescue.None ? text : $"{text}. Newton's method needed {Rescues.Describe(Rescue)}";
        return string.Join(Environment.NewLine, [firstLine, .. Notes]);
    }

    private Goal Checked(Goal goal)
    {
        ArgumentNullException.ThrowIfNull(goal);
        Setup.RequireOwn(goal.Owner, $"The goal {goal}");
        return goal;
    }

    // A solution keeps one mode, so the others are found again.
    private EigenvalueGoals EigenvaluesOf(Goal goal) =>
        new(new DiscreteProblem(Setup.WithEigenvalue(0), Space, new SolveContext(_options)), [goal]);

    private LinearisedGoal Linearise(Goal goal)
    {
        var problem = new DiscreteProblem(Setup, Space, new SolveContext(_options));
        return new GoalEvaluator(problem, Coefficients).Linearise(goal);
    }
}
