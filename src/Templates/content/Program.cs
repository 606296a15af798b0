// Heat conduction in a square plate whose edges are kept at zero. Run it with: dotnet run -c Release
using FormCompiler;
using static FormCompiler.Notation;

// For your own part, draw a Sketch and call ToMesh, or use Mesh.FromCad or Mesh.Load.
var mesh = Mesh.UnitSquare(4, 4);

// The unknown u of the form below is problem.U. The square's sides are "left", "right", "bottom" and "top".
var problem = new Plate { Conductivity = 1, Source = 1 };
problem.U.Fix(Region.Boundary, 0);

var result = problem.Solve(mesh, problem.Goals.MeanTemperature, tolerance: 1e-9);
Console.WriteLine(result);
result.SaveReport("report.html");
return result.Converged ? 0 : 1;

// AdaptDegree lets the solver raise the degree of the elements where that is cheaper than refining.
[Problem(Cell.Triangle, AdaptDegree = true)]
sealed partial class Plate
{
    public double Conductivity { get; set; }

    public double Source { get; set; }

    // The weak form of -div(k grad u) = f. The unknown carries its element, and v is the test function.
    [Residual]
    Form F([Lagrange(2)] Scalar u, Scalar v) => Conductivity * Dot(Grad(u), Grad(v)) * dx == Source * v * dx;

    // The number whose error is controlled. The plate's area is 1.
    [Goal]
    Form MeanTemperature(Scalar u) => u * dx;
}
