namespace FormCompiler.Solvers;

/// <summary>
/// The runs of Newton's method within one solve: what they cost together, and why the last one failed.
/// </summary>
internal sealed class NewtonAttempts
{
    // A path begins with a step of this share of its length, and is given up when a step would be below the other.
    private const double FirstStep = 0.25;
    private const double ShortestStep = 1e-4;

    public int Jacobians { get; private set; }

    /// <summary>Null until an attempt has failed.</summary>
    public SolveException? LastFailure { get; private set; }

    /// <summary>Tries to solve the problem itself, whose data must then balance. Null if that fails.</summary>
    public Root? TrySolve(JacobianSystem jacobian, double[] start, NewtonSettings settings) =>
        Try(new Newton(jacobian, settings), start, root => Solvability.Settle(jacobian, root.Coefficients));

    /// <summary>Tries to solve a stage on the way to the problem. Null if that fails.</summary>
    public Root? TryStage(JacobianSystem jacobian, double[] start, NewtonSettings settings) =>
        Try(new Newton(jacobian, settings), start, _ => { });

    /// <summary>
    /// Follows a path of problems from the share 0 toward 1. A step doubles after an easy stage, and falls to a quarter
    /// after one that fails.
    /// </summary>
    /// <param name="start">The solution at the share 0.</param>
    /// <param name="easyJacobians">The most Jacobians that an easy stage takes.</param>
    /// <param name="mostJacobians">The budget of the whole path.</param>
    /// <param name="tryStage">Tries to solve at a share, from the last solution.</param>
    /// <returns>The last share that was reached, and the solution there unless that share is 0.</returns>
    public (double Share, Root? Root) FollowPath(
        double[] start,
        int easyJacobians,
        long mostJacobians,
        Func<double, double[], Root?> tryStage
    )
    {
        var jacobiansAtStart = Jacobians;
        var reached = 0.0;
        var step = FirstStep;
        Root? last = null;
        while (reached < 1 && step >= ShortestStep && Jacobians - jacobiansAtStart < mostJacobians)
        {
            var share = Math.Min(1, reached + step);
            var jacobiansBefore = Jacobians;
            if (tryStage(share, last?.Coefficients ?? start) is not { } root)
            {
                step = (share - reached) / 4;
                continue;
            }

            last = root;
            reached = share;
            if (Jacobians - jacobiansBefore <= easyJacobians)
            {
                step *= 2;
            }
        }

        return (reached, last);
    }

    private Root? Try(Newton newton, double[] start, Action<Root> finish)
    {
        try
        {
            var root = newton.Solve(start);
            finish(root);
            return root;
        }
        catch (SolveException error)
        {
            LastFailure = error;
            return null;
        }
        finally
        {
            Jacobians += newton.Jacobians;
        }
    }
}
