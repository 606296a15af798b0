// The opening example of Rognes and Logg.
using FormCompiler;

var mesh = Mesh.UnitSquare(4, 4);
var problem = new NonlinearPoisson();

using var display = new ConsoleDisplay();
var options = new AdaptiveOptions { Progress = display.Show, CancellationToken = display.CancellationToken };
var result = problem.Solve(mesh, problem.Goals.Mean, tolerance: 1e-5, options);

Console.WriteLine(result.Summary);
Console.WriteLine(
    FormattableString.Invariant($"The true error is {NonlinearPoisson.ExactMean - result.Value:0.00e+00}.")
);
return result.Converged ? 0 : 1;
