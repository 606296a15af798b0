// Poisson's equation on an L-shaped block: the first experiment of Rognes and Logg.
using FormCompiler;

var section = Sketch
    .From((-1, 0))
    .LineTo((0, 0))
    .LineTo((0, -1))
    .LineTo((1, -1))
    .LineTo((1, 1), "fixed")
    .LineTo((-1, 1), "fixed")
    .Close("left");
var mesh = section.Extrude(height: 1).ToMesh();
var problem = new LShape();

using var display = new ConsoleDisplay();
var options = new AdaptiveOptions { Progress = display.Show, CancellationToken = display.CancellationToken };
var result = problem.Solve(mesh, problem.Goals.LeftFace, tolerance: 2e-3, options);

Console.WriteLine(result.Summary);
Console.WriteLine(FormattableString.Invariant($"The true error is {LShape.ExactLeftFace - result.Value:0.00e+00}."));
return result.Converged ? 0 : 1;
