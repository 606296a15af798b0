// Nearly incompressible elasticity with a weakly symmetric stress: the second experiment of Rognes and Logg.
using FormCompiler;

var mesh = Mesh.UnitSquare(4, 4);
var problem = new Elasticity();

using var display = new ConsoleDisplay();
var options = new AdaptiveOptions { Progress = display.Show, CancellationToken = display.CancellationToken };
var result = problem.Solve(mesh, problem.Goals.Shear, tolerance: 1e-3, options);

Console.WriteLine(result.Summary);
Console.WriteLine(FormattableString.Invariant($"The true error is {Elasticity.ExactShear - result.Value:0.00e+00}."));
return result.Converged ? 0 : 1;
