using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Problems;

namespace FormCompiler.Solvers;

/// <summary>Evaluates goals that are made of eigenvalues, on one mesh.</summary>
internal sealed class EigenvalueGoals
{
    private readonly DiscreteProblem _problem;
    private readonly List<(double? Above, Spectrum Spectrum)> _spectra = [];

    /// <param name="problem">The problem, with an eigenvalue of zero.</param>
    /// <param name="goals">The goals. All their eigenvalues that are counted alike come from one solve.</param>
    public EigenvalueGoals(DiscreteProblem problem, IEnumerable<Goal> goals)
    {
        _problem = problem;
        foreach (var parts in goals.SelectMany(PartsOf).GroupBy(part => part.Above))
        {
            var count = parts.Max(part => part.Index) + 1;
            _spectra.Add((parts.Key, ModeSolver.Solve(problem, count, parts.Key).Requiring(count)));
        }
    }

    /// <summary>The eigenvalues that a goal is made of. It may hold nothing else.</summary>
    public static EigenvalueGoal[] PartsOf(Goal goal) =>
        goal.Parts.All(part => part is EigenvalueGoal)
            ? [.. goal.Parts.Cast<EigenvalueGoal>()]
            : throw new ArgumentException(
                $"{goal.Owner.Name} is an eigenvalue problem, so only its eigenvalues have bounds and sensitivities, "
                    + $"and the goal {goal} holds something else. Find a mode with the goal Eigenvalue(k), and "
                    + "Evaluate other goals on that solution, apart from the eigenvalue."
            );

    public Spectrum SpectrumOf(EigenvalueGoal part) => _spectra.Find(entry => entry.Above == part.Above).Spectrum;

    public (double Value, List<PartSlope> Slopes) Linearise(Goal goal) =>
        goal.Linearise(part => ModeOf(part).Eigenvalue);

    /// <summary>dλ/dp = ∂F/∂p (u; z) for each double parameter, and from those the goal's derivatives.</summary>
    public Dictionary<string, double> Sensitivities(Goal goal)
    {
        var slopes = Linearise(goal).Slopes;
        if (slopes.Exists(term => ModeOf(term.Part).ImaginaryPart != 0))
        {
            throw new SolveException($"The goal {goal} has no sensitivities, because it holds a complex eigenvalue.");
        }

        return Solvers.Sensitivities.ByParameter(_problem.Setup.Definition, parameter =>
            slopes.Sum(term => term.Slope * Derivative(ModeOf(term.Part), parameter))
        );
    }

    private Mode ModeOf(GoalPart part) => SpectrumOf((EigenvalueGoal)part).Modes[((EigenvalueGoal)part).Index];

    private double Derivative(Mode mode, int parameter)
    {
        var integrator = _problem.WithEigenvalue(mode.Eigenvalue).Integrator;
        var cells = new double[_problem.Mesh.CellCount];
        integrator.AddSensitivity(
            integrator.Equation,
            parameter,
            mode.U,
            new TestedSink(_problem.Space, [mode.Z], [cells])
        );
        return Summation.Of(cells);
    }
}
