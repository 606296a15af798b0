using static FormCompiler.NewtonRescue;

namespace FormCompiler.Solvers;

/// <summary>The other ways to run Newton's method from a start at which a plain run failed.</summary>
internal sealed class Rescues(JacobianSystem jacobian, double[] start, NewtonAttempts attempts)
{
    // A load step that needs more Jacobians than the first is too long, and one that needs at most the second is easy.
    private const int MostJacobiansPerLoadStep = 10;
    private const int EasyLoadStep = 5;

    // All load steps together get this many times MaxNewtonIterations.
    private const int LoadBudget = 5;

    // A scalar equation is mostly a convex minimisation, and a system mostly a body or a flow that follows its load.
    private static readonly NewtonRescue[] ForScalar = [ShiftedJacobian, LineMinimum, LoadSteps, FullSteps];
    private static readonly NewtonRescue[] ForSystem = [LoadSteps, LineMinimum, FullSteps, ShiftedJacobian];

    // The others all begin with the Jacobian at the start.
    private static readonly NewtonRescue[] ForSingularStart = [ShiftedJacobian];

    private static readonly NewtonSettings ToMinimum = NewtonSettings.Accurate with { StepRule = StepRule.Minimum };
    private static readonly NewtonSettings Undamped = NewtonSettings.Accurate with { StepRule = StepRule.Full };

    private readonly DiscreteProblem _problem = jacobian.Problem;

    /// <summary>The words that complete "Newton's method needed".</summary>
    public static string Describe(NewtonRescue rescue) =>
        rescue switch
        {
            Restart => "a restart from the initial guess",
            OtherStart => "another start than zero",
            ShiftedJacobian => "a first Jacobian away from the start",
            LineMinimum => "a search for the minimum along each step",
            LoadSteps => "the load in steps",
            FullSteps => "full steps",
            _ => "no rescue",
        };

    /// <summary>The rescues to try, the most promising first.</summary>
    public NewtonRescue[] InOrder(bool isRegularAtStart)
    {
        if (!isRegularAtStart)
        {
            return ForSingularStart;
        }

        return _problem.Space.Element.Blocks.Length == 1 ? ForScalar : ForSystem;
    }

    /// <summary>Null if it fails.</summary>
    public Root? Try(NewtonRescue rescue) =>
        rescue switch
        {
            ShiftedJacobian => TryShiftedJacobian(),
            LineMinimum => attempts.TrySolve(jacobian, start, ToMinimum),
            LoadSteps => TryLoadSteps(),
            FullSteps => attempts.TrySolve(jacobian, start, Undamped),
            _ => throw new ArgumentOutOfRangeException(nameof(rescue), rescue, "It is a choice of start."),
        };

    // If a body that is stiff at the start has a singular Jacobian, it lacks a support, and a step from elsewhere could
    // end in a body that has turned over.
    private Root? TryShiftedJacobian() =>
        Starts.HasStiffVector(_problem, start)
            ? null
            : attempts.TrySolve(jacobian, start, ToMinimum with { FirstJacobianAt = Starts.Scattered(start) });

    private Root? TryLoadSteps()
    {
        var startResidual = _problem.Residual(start);
        Root? TryShare(double share, double[] last)
        {
            var settings = NewtonSettings.Stage with
            {
                StepRule = StepRule.Full,
                Load = new PartialLoad(start, startResidual, share),
                MostIterations = MostJacobiansPerLoadStep,
            };
            return attempts.TryStage(jacobian, last, settings);
        }

        var budget = (long)LoadBudget * _problem.Context.Options.MaxNewtonIterations;
        var (reached, root) = attempts.FollowPath(start, EasyLoadStep, budget, TryShare);
        return reached < 1 ? null : attempts.TrySolve(jacobian, root!.Coefficients, Undamped);
    }
}
