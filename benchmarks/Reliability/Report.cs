using MathNet.Numerics.Statistics;

namespace FormCompiler.Reliability;

/// <summary>The benchmark's tables, in Markdown.</summary>
internal static class Report
{
    private const double LargestMedian = 3;

    public static bool MeetsTarget(List<Trial> trials) =>
        Runs(trials, DualMethod.Enriched) is var runs
        && !runs.Exists(run => run.BreaksPromise)
        && Median(runs) <= LargestMedian;

    public static void Print(List<Trial> trials)
    {
        Console.WriteLine(
            "\n| Method | Runs | Not converged | Error above tolerance | Worst error / tolerance | Error above bound | Worst error / bound | Median bound / error |"
        );
        Console.WriteLine("|---|---|---|---|---|---|---|---|");
        foreach (var method in Enum.GetValues<DualMethod>())
        {
            var runs = Runs(trials, method);
            Console.WriteLine(
                $"| {method} | {runs.Count} | {runs.Count(run => !run.Converged)} | {runs.Count(run => run.BreaksPromise)} | {Worst(runs):G3} "
                    + $"| {runs.Count(run => run.ExceedsBound)} | {runs.Max(run => run.Error / run.Bound):G3} | {Median(runs):F2} |"
            );
        }

        Console.WriteLine(
            "\n| Family | Enriched: broken | Worst error / tolerance | Median bound / error | Extrapolated: broken | Worst error / tolerance |"
        );
        Console.WriteLine("|---|---|---|---|---|---|");
        foreach (var family in trials.GroupBy(trial => trial.Family))
        {
            var (guarded, plain) = (Runs(family, DualMethod.Enriched), Runs(family, DualMethod.Extrapolated));
            Console.WriteLine(
                $"| {family.Key} | {guarded.Count(run => run.BreaksPromise)} | {Worst(guarded):F2} | {Median(guarded):F2} | {plain.Count(run => run.BreaksPromise)} | {Worst(plain):G3} |"
            );
        }

        var levels = trials.SelectMany(trial => trial.Survey).Where(level => double.IsFinite(level.Bound)).ToList();
        Console.WriteLine(
            $"\nOf the {levels.Count} levels of the surveys that had a bound, {levels.Count(level => level.ExceedsBound)} had an error above it. "
                + $"The worst error / bound was {levels.Select(level => level.Error / level.Bound).DefaultIfEmpty().Max():F2}."
        );
        foreach (var trial in trials)
        {
            foreach (
                var miss in trial
                    .Survey.Where(level => level.ExceedsBound)
                    .Concat(Runs([trial], DualMethod.Enriched).Where(run => run.ExceedsBound || !run.Converged))
            )
            {
                Console.WriteLine(
                    $"seed {trial.Seed}, {trial.Family}: error {miss.Error:G2}, bound {miss.Bound:G2}, tolerance {miss.Tolerance:G2}, {miss.Dofs} dofs"
                );
            }
        }
    }

    private static List<Outcome> Runs(IEnumerable<Trial> trials, DualMethod method) =>
        [.. trials.SelectMany(trial => trial.Runs).Where(run => run.Method == method)];

    private static double Worst(List<Outcome> runs) =>
        runs.Where(run => run.Converged).Select(run => run.Error / run.Tolerance).DefaultIfEmpty().Max();

    private static double Median(List<Outcome> runs) =>
        runs.Where(run => run.Converged).Select(run => run.Bound / run.Error).Median();
}
