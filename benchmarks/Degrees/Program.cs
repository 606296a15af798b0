// The automatic degree beside the best fixed one. Arguments: [CASE]... for a table, or "levels CASE" for its two runs.
using FormCompiler;
using FormCompiler.Degrees;

const double LargestRatio = 2;
const double LargestMeanRatio = 1.3;

var cases = Cases.All().Where(problem => args.Length == 0 || args.Contains(problem.Name)).ToList();
if (cases.Count == 0)
{
    Console.Error.WriteLine($"The cases are {string.Join(", ", Cases.All().Select(problem => problem.Name))}.");
    return 2;
}

if (args is ["levels", ..])
{
    foreach (var problem in cases)
    {
        Console.WriteLine(problem.Problem.Solve(problem.Mesh, problem.Goal, problem.Loose));
        Console.WriteLine(problem.Problem.Solve(problem.Mesh, problem.Goal, problem.Tight));
    }

    return 0;
}

Console.WriteLine("| Case | Tolerance | Last degree | Dofs | Seconds | Best fixed degree | Dofs | Seconds | Ratio |");
Console.WriteLine("|---|---|---|---|---|---|---|---|---|");
var ratios = new List<double>();
foreach (var problem in cases)
{
    foreach (var tolerance in (double[])[problem.Loose, problem.Tight])
    {
        var row = Comparison.Of(problem, tolerance);
        Console.WriteLine($"| {problem.Name} | {tolerance:0e0} | {row.Automatic} | {row.Fixed} | {row.Ratio:F2} |");
        ratios.Add(row.Ratio);
    }
}

var mean = Math.Exp(ratios.Average(Math.Log));
Console.WriteLine($"| geometric mean | | | | | | | | {mean:F2} |");
return ratios.Max() <= LargestRatio && mean <= LargestMeanRatio ? 0 : 1;
