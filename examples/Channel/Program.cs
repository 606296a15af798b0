// Flow past an obstacle in a channel: the third experiment of Rognes and Logg.
using FormCompiler;

var mesh = Channel.Domain.ToMesh();
var problem = new Channel();

using var display = new ConsoleDisplay();
var options = new AdaptiveOptions { Progress = display.Show, CancellationToken = display.CancellationToken };
var result = problem.Solve(mesh, problem.Goals.Outflux, tolerance: 1e-5, options);

Console.WriteLine(result.Summary);
Console.WriteLine(FormattableString.Invariant($"The true error is {Channel.ExactOutflux - result.Value:0.00e+00}."));

result.SaveReport("channel.html");
result.SaveVtu("channel.vtu");
Console.WriteLine(
    $"Wrote the report {Path.GetFullPath("channel.html")} and the solution {Path.GetFullPath("channel.vtu")}"
);
return result.Converged ? 0 : 1;
