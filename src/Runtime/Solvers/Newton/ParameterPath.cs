using static System.FormattableString;

namespace FormCompiler.Solvers;

/// <summary>Carries out a <see cref="Continuation"/>: from a parameter's easy value to the problem's own.</summary>
internal sealed class ParameterPath
{
    // A stage that needs at most this many Jacobians is easy, and the next step is longer.
    private const int EasyStage = 3;

    private readonly JacobianSystem _jacobian;
    private readonly Continuation _continuation;
    private readonly int _parameter;

    public ParameterPath(JacobianSystem jacobian, Continuation continuation)
    {
        _jacobian = jacobian;
        _continuation = continuation;
        _parameter = Problem.Setup.IndexOfParameter(continuation.Parameter);
    }

    private DiscreteProblem Problem => _jacobian.Problem;

    private double From => _continuation.From;

    private double To => Problem.Setup.Parameters[_parameter];

    /// <summary>The solution at the end of the path, with the rescue that its beginning needed.</summary>
    public Root Follow(double[] guess, NewtonAttempts attempts)
    {
        var first = SolveFirstStage(guess, attempts);
        Root? TryShare(double share, double[] last)
        {
            if (share == 1)
            {
                return attempts.TrySolve(_jacobian, last, NewtonSettings.Accurate);
            }

            using var stage = StageAt(share);
            return attempts.TryStage(stage, last, NewtonSettings.Stage);
        }

        var (reached, root) = attempts.FollowPath(first.Coefficients, EasyStage, long.MaxValue, TryShare);
        if (reached < 1)
        {
            throw Stuck(reached, attempts.LastFailure!);
        }

        return root! with
        {
            Rescue = first.Rescue,
        };
    }

    private Root SolveFirstStage(double[] guess, NewtonAttempts attempts)
    {
        using var stage = StageAt(0);
        return NonlinearSolver.SolveFromGuess(stage, guess, attempts);
    }

    // Values of one sign may be orders of magnitude apart, so the path between them is geometric.
    private double ValueAt(double share) =>
        From * To > 0 ? From * Math.Pow(To / From, share) : From + share * (To - From);

    private JacobianSystem StageAt(double share)
    {
        var setup = Problem.Setup.WithParameter(_parameter, ValueAt(share));
        return new JacobianSystem(new DiscreteProblem(setup, Problem.Space, Problem.Context));
    }

    private NewtonException Stuck(double reached, SolveException failure) =>
        new(
            Invariant($"Newton's method with continuation reached {_continuation.Parameter} = {ValueAt(reached):G5} ")
                + Invariant($"on the way from {From} to {To}, and could not go on. ")
                + $"The solution may cease to exist there. {failure.Message}",
            (failure as NewtonException)?.Residuals ?? [],
            failure
        );
}
