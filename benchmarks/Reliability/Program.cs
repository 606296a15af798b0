using System.Collections.Concurrent;
using System.Diagnostics;
using FormCompiler;
using FormCompiler.Reliability;

const int SurveyDofs = 2000;

var (count, first) = (10 * Families.Count, 30_000);
if (
    args.Length > 2
    || (args.Length > 0 && (!int.TryParse(args[0], out count) || count < 1))
    || (args.Length > 1 && (!int.TryParse(args[1], out first) || first < 0))
)
{
    Console.Error.WriteLine("Give at most two whole numbers: how many problems to solve, and the first seed.");
    return 2;
}

var clock = Stopwatch.StartNew();
var trials = Partitioner
    .Create(Enumerable.Range(first, count), EnumerablePartitionerOptions.NoBuffering)
    .AsParallel()
    .Select(seed => Trial.Run(seed, SurveyDofs, DualMethod.Enriched, DualMethod.Extrapolated))
    .OrderBy(trial => trial.Seed)
    .ToList();

Console.WriteLine(
    $"{count} problems, seeds {first} to {first + count - 1}, in {clock.Elapsed.TotalSeconds:F0} s ({Environment.CpuUsage.TotalTime.TotalSeconds:F0} s of processor time)"
);
Report.Print(trials);
return Report.MeetsTarget(trials) ? 0 : 1;
