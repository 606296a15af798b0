using System.Diagnostics;

namespace FormCompiler.Degrees;

/// <summary>One case at one tolerance, with the automatic degree and with the fixed degree that is fastest.</summary>
internal sealed record Comparison(Case Case, double Tolerance, TimedRun Automatic, TimedRun Fixed)
{
    // A run is repeated up to this often, until it has taken this long in all. The first builds tables and compiles.
    private const int MostRepeats = 8;
    private const double EnoughSeconds = 1;

    // A fixed degree is given up once it has taken this many times as long as the best run, and a second more.
    private const double Patience = 1.5;

    public double Ratio => Automatic.Seconds / Fixed.Seconds;

    public static Comparison Of(Case problem, double tolerance)
    {
        var automatic = Time(problem, tolerance, new AdaptiveOptions(), limit: double.PositiveInfinity)
            ?? throw new InvalidOperationException($"{problem.Name} did not converge to {tolerance}.");

        // The time has one minimum over the degrees, so the search goes outward from the automatic one until it grows.
        var start = automatic.Result.Solution.Degree;
        var lowest = automatic.Result.Levels[0].Degree;
        var highest = problem.Mesh.Dimension == 3 ? 8 : 10;
        TimedRun? best = null;
        foreach (var direction in (int[])[-1, 1])
        {
            var misses = 0;
            for (
                var degree = direction < 0 ? start : start + 1;
                degree >= lowest && degree <= highest && misses < 2;
                degree += direction
            )
            {
                var limit = 1 + Patience * (best?.Seconds ?? 3 * automatic.Seconds);
                var run = Time(problem, tolerance, new AdaptiveOptions { Degree = degree, MaxDegree = degree }, limit);
                RequireAgreement(automatic, run);
                var isBetter = run is not null && (best is null || run.Seconds < best.Seconds);
                best = isBetter ? run : best;
                misses = isBetter ? 0 : misses + 1;
            }
        }

        return new Comparison(
            problem,
            tolerance,
            automatic,
            best ?? throw new InvalidOperationException("No fixed degree converged.")
        );
    }

    /// <summary>The fastest of at least two runs, or null if the first did not converge within the limit.</summary>
    private static TimedRun? Time(Case problem, double tolerance, AdaptiveOptions options, double limit)
    {
        TimedRun? best = null;
        var total = 0.0;
        for (var repeat = 0; repeat < 2 || (repeat < MostRepeats && total < EnoughSeconds); repeat++)
        {
            GC.Collect();
            using var timeout = double.IsFinite(limit)
                ? new CancellationTokenSource(TimeSpan.FromSeconds(limit))
                : new();
            var clock = Stopwatch.StartNew();
            var result = Solve(problem, tolerance, options with { CancellationToken = timeout.Token });
            var seconds = clock.Elapsed.TotalSeconds;
            if (result is not { Converged: true })
            {
                return best;
            }

            total += seconds;
            best = best is null || seconds < best.Seconds ? new TimedRun(result, seconds) : best;
        }

        return best;
    }

    private static AdaptiveResult? Solve(Case problem, double tolerance, AdaptiveOptions options)
    {
        try
        {
            return problem.Problem.Solve(problem.Mesh, problem.Goal, tolerance, options);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    private static void RequireAgreement(TimedRun automatic, TimedRun? other)
    {
        var first = automatic.Result;
        if (other?.Result is { } second && Math.Abs(first.Value - second.Value) > first.ErrorBound + second.ErrorBound)
        {
            throw new InvalidOperationException($"Two bounds exclude each other:\n{first}\n{second}");
        }
    }
}

internal sealed record TimedRun(AdaptiveResult Result, double Seconds)
{
    public override string ToString() => $"{Result.Solution.Degree} | {Result.Solution.DofCount} | {Seconds:G3}";
}
