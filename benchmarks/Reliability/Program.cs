// How often the tolerance is kept, on seeded problems whose goals are known. Arguments: [COUNT [FIRST_SEED]].
using System.Collections.Concurrent;
using System.Diagnostics;
using FormCompiler.Reliability;

const int ProblemsPerFamily = 10;

// The guard was not tuned on the seeds from here on.
const int DefaultFirstSeed = 30_000;

var count = WholeNumber(position: 0, ifAbsent: ProblemsPerFamily * Families.Count);
var firstSeed = WholeNumber(position: 1, ifAbsent: DefaultFirstSeed);
if (args.Length > 2 || count is null or < 1 || firstSeed is null or < 0)
{
    Console.Error.WriteLine("Give at most two whole numbers: how many problems to solve, and the first seed.");
    return 2;
}

// Problems differ greatly in cost, so each thread takes one at a time.
var clock = Stopwatch.StartNew();
var trials = Partitioner
    .Create(Enumerable.Range(firstSeed.Value, count.Value), EnumerablePartitionerOptions.NoBuffering)
    .AsParallel()
    .Select(Trial.Run)
    .OrderBy(trial => trial.Seed)
    .ToList();

Console.WriteLine(
    $"{count} problems, seeds {firstSeed} to {firstSeed + count - 1}, in {clock.Elapsed.TotalSeconds:F0} s "
        + $"({Environment.CpuUsage.TotalTime.TotalSeconds:F0} s of processor time)"
);
Report.Print(trials);
return Report.MeetsTarget(trials) ? 0 : 1;

// Null if the argument is there but is not a whole number.
int? WholeNumber(int position, int ifAbsent)
{
    if (position >= args.Length)
    {
        return ifAbsent;
    }

    return int.TryParse(args[position], out var number) ? number : null;
}
