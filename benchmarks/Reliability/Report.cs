using MathNet.Numerics.Statistics;

namespace FormCompiler.Reliability;

/// <summary>The benchmark's tables, in Markdown, and its verdict.</summary>
internal static class Report
{
    // A bound is also meant to be sharp: one that is huge would keep every promise.
    private const double LargestMedianOverestimate = 3;

    public static bool MeetsTarget(List<Trial> trials) =>
        trials.SelectMany(trial => trial.Runs).All(run => !(run.Method.MakesPromise && run.BreaksPromise))
        && MedianOverestimate(Runs(trials, Method.FixedDegree)) <= LargestMedianOverestimate;

    public static void Print(List<Trial> trials)
    {
        PrintMethods(trials);
        PrintFamilies(trials);
        PrintSurveys(trials);
        PrintMisses(trials);
    }

    private static void PrintMethods(List<Trial> trials)
    {
        PrintHeader(
            "Method",
            "Runs",
            "Not converged",
            "Error above tolerance",
            "Worst error / tolerance",
            "Error above bound",
            "Worst error / bound",
            "Median bound / error"
        );
        foreach (var method in Method.All)
        {
            var runs = Runs(trials, method);
            PrintRow(
                method.Name,
                runs.Count,
                runs.Count(run => !run.Converged),
                BrokenPromises(runs),
                $"{WorstErrorOverTolerance(runs):G3}",
                runs.Count(run => run.ExceedsBound),
                $"{runs.Max(run => run.Error / run.Bound):G3}",
                $"{MedianOverestimate(runs):F2}"
            );
        }
    }

    private static void PrintFamilies(List<Trial> trials)
    {
        PrintHeader(
            "Family",
            "Fixed degree: broken",
            "Worst error / tolerance",
            "Median bound / error",
            "AdaptDegree: broken",
            "Worst error / tolerance",
            "Median bound / error",
            "Extrapolated: broken",
            "Worst error / tolerance"
        );
        foreach (var family in trials.GroupBy(trial => trial.Family))
        {
            var enriched = Runs(family, Method.FixedDegree);
            var automatic = Runs(family, Method.AutomaticDegree);
            var extrapolated = Runs(family, Method.Paper);
            PrintRow(
                family.Key,
                BrokenPromises(enriched),
                $"{WorstErrorOverTolerance(enriched):F2}",
                $"{MedianOverestimate(enriched):F2}",
                BrokenPromises(automatic),
                $"{WorstErrorOverTolerance(automatic):F2}",
                $"{MedianOverestimate(automatic):F2}",
                BrokenPromises(extrapolated),
                $"{WorstErrorOverTolerance(extrapolated):G3}"
            );
        }
    }

    private static void PrintSurveys(List<Trial> trials)
    {
        var levels = trials.SelectMany(trial => trial.Survey).Where(level => double.IsFinite(level.Bound)).ToList();
        var exceeded = levels.Count(level => level.ExceedsBound);
        var worst = levels.Select(level => level.Error / level.Bound).DefaultIfEmpty().Max();
        Console.WriteLine();
        Console.WriteLine(
            $"Of the {levels.Count} levels of the surveys that had a bound, {exceeded} had an error above it. "
                + $"The worst error / bound was {worst:F2}."
        );
    }

    /// <summary>Lists where the default method exceeded its bound or did not converge, with the seed.</summary>
    private static void PrintMisses(List<Trial> trials)
    {
        foreach (var trial in trials)
        {
            var inSurvey = trial.Survey.Where(level => level.ExceedsBound);
            var inRuns = trial.Runs.Where(run => run.Method.MakesPromise && (run.ExceedsBound || !run.Converged));
            foreach (var miss in inSurvey.Concat(inRuns))
            {
                Console.WriteLine(
                    $"seed {trial.Seed}, {trial.Family}, {miss.Method.Name}: "
                        + $"error {miss.Error:G2}, bound {miss.Bound:G2}, "
                        + $"tolerance {miss.Tolerance:G2}, {miss.Dofs} dofs"
                );
            }
        }
    }

    private static void PrintHeader(params string[] columns)
    {
        Console.WriteLine();
        PrintRow([.. columns]);
        Console.WriteLine("|" + string.Concat(Enumerable.Repeat("---|", columns.Length)));
    }

    private static void PrintRow(params object[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    private static List<Outcome> Runs(IEnumerable<Trial> trials, Method method) =>
        [.. trials.SelectMany(trial => trial.Runs).Where(run => run.Method == method)];

    private static int BrokenPromises(List<Outcome> runs) => runs.Count(run => run.BreaksPromise);

    private static double WorstErrorOverTolerance(List<Outcome> runs) =>
        runs.Where(run => run.Converged).Select(run => run.Error / run.Tolerance).DefaultIfEmpty().Max();

    private static double MedianOverestimate(List<Outcome> runs) =>
        runs.Where(run => run.Converged).Select(run => run.Bound / run.Error).Median();
}
