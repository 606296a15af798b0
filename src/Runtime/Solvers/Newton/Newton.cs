using FormCompiler.Algebra;
using FormCompiler.Assembly;

namespace FormCompiler.Solvers;

/// <summary>
/// Newton's method. Its line searches and its stopping rule compare like with like, so the scale of the equations is irrelevant.
/// </summary>
/// <param name="problem">What is solved.</param>
/// <param name="tolerance">The relative size of the last correction.</param>
/// <param name="search">How the length of a step is chosen.</param>
internal sealed class Newton(DiscreteProblem problem, double tolerance, LineSearch search)
{
    private const double ShortestStep = 1e-8;
    private const string Stalled = "stalled: no step along its direction makes progress";

    // While corrections shrink this fast, the Jacobian is kept.
    private const double FastContraction = 0.1;

    // Corrections below this that no longer shrink are the round-off of the residual.
    private const double RoundOffLevel = 1e-7;

    private readonly List<double> _residuals = [];

    public int Iterations { get; private set; }

    /// <summary>The guess is a coarser mesh's solution, so convergence is quadratic at once: a small step leaves about its square, unchecked.</summary>
    public bool IsNearSolution { get; init; }

    public int MostIterations { get; init; } = problem.Context.Options.MaxNewtonIterations;

    /// <summary>The part of the problem's load to solve for; null for all of it.</summary>
    public PartialLoad? Load { get; init; }

    /// <summary>Where to take the first Jacobian, if that at the guess is degenerate.</summary>
    public double[]? FirstLinearisedAt { get; init; }

    public double[] Solve(double[] guess)
    {
        var u = FirstLinearisedAt is null ? guess : StepWithJacobianAt(FirstLinearisedAt, guess);
        var (residual, contraction) = (Loaded(problem.FiniteResidual(u)), 1.0);
        while (Iterations++ < MostIterations)
        {
            var linearisation = Linearise(u, at: u, isNearLast: contraction < 3 * FastContraction);
            _residuals.Add(Vectors.Norm(Sum(residual, 1, linearisation.Lift)));
            var step = Correction(residual, linearisation, unimposed: 1, accuracy: 1e-4);
            var norm = new StepNorm(problem, guess, u, step);
            if ((problem.LastStep = norm.Of(step)) <= (IsNearSolution ? Math.Sqrt(tolerance) : tolerance))
            {
                return Sum(u, 1, step);
            }

            var trial = Search(u, residual, step, linearisation, norm);
            if (trial.IsAtRoundOff)
            {
                return trial.Point;
            }

            (u, residual, contraction) = (
                trial.Point,
                trial.Residual,
                trial.Length != 1 ? 1 : norm.Of(trial.Correction) / norm.Of(step)
            );
            for (var correction = trial.Correction; contraction < FastContraction; )
            {
                var (next, size) = (Sum(u, 1, correction), norm.Of(correction));
                if (size * Math.Max(10 * contraction, 1e-4) <= tolerance)
                {
                    return next;
                }

                var nextResidual = Residual(next);
                if (NonFinite.IsIn(nextResidual))
                {
                    break;
                }

                correction = Correction(
                    nextResidual,
                    linearisation,
                    unimposed: 0,
                    accuracy: Math.Clamp(tolerance / size, 1e-4, 1e-2)
                );
                contraction = norm.Of(correction) / size;
                (u, residual) = contraction < 1 ? (next, nextResidual) : (u, residual);
            }
        }

        throw Failure($"did not converge in {MostIterations} iterations");
    }

    private static double[] Sum(double[] x, double factor, double[]? y)
    {
        var sum = (double[])x.Clone();
        if (y is not null)
        {
            Vectors.Add(x, factor, y, sum);
        }

        return sum;
    }

    private double[] Loaded(double[] residual) => Load?.Reduce(residual) ?? residual;

    private double[] Residual(double[] u) => Loaded(problem.Residual(u));

    // Such a step has a useful direction but any length at all.
    private double[] StepWithJacobianAt(double[] point, double[] u)
    {
        var (residual, linearisation) = (problem.FiniteResidual(u), Linearise(u, at: point, isNearLast: false));
        var step = Correction(residual, linearisation, unimposed: 1, accuracy: 1e-4);
        return Sum(u, linearisation.Lift is null ? LengthToMinimum(u, residual, step) : 1, step);
    }

    private double LengthToMinimum(double[] u, double[] residual, double[] step)
    {
        var slope = Vectors.Dot(step, residual);
        return SlopeSearch.Root(length => Vectors.Dot(step, Residual(Sum(u, length, step))) / slope)
            ?? throw Failure(Stalled);
    }

    // Boundary values enter through the linearised equations, so that the interior follows them from the first step on.
    private Linearisation Linearise(double[] u, double[] at, bool isNearLast)
    {
        try
        {
            problem.Linearise(at, isNearLast);
        }
        catch (SolveException cause) when (Iterations > 1)
        {
            throw Failure("reached a point where the Jacobian is singular or not finite", cause);
        }

        var (fixedDofs, defect) = (problem.Fixed, new double[u.Length]);
        fixedDofs.Impose(defect);
        Load?.ReduceValues(defect, fixedDofs.Dofs);
        Array.ForEach(fixedDofs.Dofs, dof =>
            defect[dof] = Math.Abs(defect[dof] - u[dof]) > 1e-15 * Math.Abs(u[dof]) ? defect[dof] - u[dof] : 0
        );
        if (Array.TrueForAll(fixedDofs.Dofs, dof => defect[dof] == 0))
        {
            return new Linearisation(null, null);
        }

        using var phase = problem.Context.Enter(Phase.Assembly);
        var lift = new double[u.Length];
        problem.Integrator.AddJacobian(
            at,
            new ProductSink(problem.Space, defect, lift),
            Assembler.Support(problem.Space, defect)
        );
        fixedDofs.Clear(lift);
        return new Linearisation(defect, lift);
    }

    private double[] Correction(double[] residual, Linearisation linearisation, double unimposed, double accuracy)
    {
        double[] step;
        try
        {
            step = problem.System.Solve(Sum(residual, unimposed, linearisation.Lift), tolerance: accuracy);
        }
        catch (SolveException cause) when (Iterations > 1)
        {
            throw Failure("reached a point where the Jacobian is singular", cause);
        }

        Vectors.Add(step, -2, step, step);
        return Sum(step, unimposed, linearisation.BoundaryDefect);
    }

    private Trial Search(double[] u, double[] start, double[] step, Linearisation linearisation, StepNorm norm)
    {
        var size = norm.Of(step, ofMovingFields: true);
        var first =
            search == LineSearch.Minimum && linearisation.Lift is null && norm.Of(step) >= RoundOffLevel
                ? LengthToMinimum(u, start, step)
                : 1;
        for (var length = first; length >= ShortestStep * first; )
        {
            var point = Sum(u, length, step);
            var residual = Residual(point);
            if (!double.IsFinite(Vectors.Norm(residual)))
            {
                length /= 2;
                continue;
            }

            var correction = Correction(residual, linearisation, unimposed: 1 - length, accuracy: 1e-3);
            var contraction = norm.Of(correction, ofMovingFields: true) / size;
            var isAtRoundOff = length == 1 && norm.Of(step) < RoundOffLevel && contraction > 0.5;
            if (isAtRoundOff || search != LineSearch.Monotone || contraction <= 1 - length / 4 || size == 0)
            {
                return new Trial(length, point, residual, correction, isAtRoundOff);
            }

            // The correction's departure from (1 − length) times the step estimates the curvature, and with it the best length.
            var best = length * length * size / (2 * norm.Of(Sum(correction, length - 1, step), ofMovingFields: true));
            length = best > length / 10 ? Math.Min(best, length / 2) : length / 10;
        }

        throw Failure(Stalled);
    }

    private NewtonException Failure(string what, Exception? cause = null)
    {
        var shown = _residuals.Select(residual => FormattableString.Invariant($"{residual:0.0e+0}")).ToList();
        var history = string.Join(", ", shown.Count <= 12 ? shown : [.. shown[..6], "…", .. shown[^6..]]);
        return new NewtonException(
            $"Newton's method {what}, solving {problem.Setup.Definition.Name} with {problem.Space.DofCount} dofs. Its residuals were {history}. "
                + "The problem may have no solution. If it has one, give an initial guess with StartFrom, or set Continuation in the options.",
            [.. _residuals],
            cause
        );
    }

    /// <summary>What the fixed dofs still lack, and the Jacobian times that; null if they lack nothing.</summary>
    private sealed record Linearisation(double[]? BoundaryDefect, double[]? Lift);

    private sealed record Trial(
        double Length,
        double[] Point,
        double[] Residual,
        double[] Correction,
        bool IsAtRoundOff
    );
}
