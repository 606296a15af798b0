// Flow past a cylinder, the benchmark 2D-1 of Schäfer and Turek: three goals on one mesh, with a curved boundary.
// The published values are 5.57953523384 (drag), 0.010618948146 (lift) and 0.11752016697 (pressure drop).
using FormCompiler;

var channel = Sketch
    .From((0, 0))
    .LineTo((2.2, 0), "walls")
    .LineTo((2.2, 0.41), "outflow")
    .LineTo((0, 0.41), "walls")
    .Close("inflow");
var mesh = (channel - Sketch.Disc((0.2, 0.2), radius: 0.05, boundary: "cylinder")).ToMesh(size: 0.12);
var problem = new Flow();
problem.U.Fix("inflow", point => (1.2 * point.Y * (0.41 - point.Y) / (0.41 * 0.41), 0));
problem.U.Fix(["walls", "cylinder"], (0, 0));

// A reaction is the force of the cylinder on the fluid. The coefficients divide its opposite by ρ U² D / 2 = 1 / 500.
var drag = (-500 * problem.U[0].Reaction("cylinder")).Named("Drag");
var lift = (-500 * problem.U[1].Reaction("cylinder")).Named("Lift");

using var display = new ConsoleDisplay();
var options = new AdaptiveOptions { Progress = display.Show, CancellationToken = display.CancellationToken };
var results = problem.Solve(mesh, [(drag, 1e-3), (lift, 1e-4), (problem.Goals.PressureDrop, 1e-4)], options);

foreach (var result in results)
{
    Console.WriteLine(result.Summary);
}

return results.All(result => result.Converged) ? 0 : 1;
