using System.Diagnostics;
using System.Globalization;
using FormCompiler;
using static FormCompiler.Notation;

// Solves on a cube with n divisions a side, and prints the time and each rank's peak resident memory.
var options = new SolveOptions { LinearSolver = Petsc.Solver(args.ElementAtOrDefault(2) ?? ""), Threads = 1 };
var n = int.Parse(args[1], CultureInfo.InvariantCulture);
var elasticity = new Elasticity();
var linear = new LinearPoisson();
var cubic = new CubicPoisson();
elasticity.U.Fix("left", (0, 0, 0));
linear.U.Fix("left", 0);
cubic.U.Fix("left", 0);
(IProblem problem, var goal) = args[0] switch
{
    "elasticity" => ((IProblem)elasticity, elasticity.Goals.Sag),
    "poisson-p1" => (linear, linear.Goals.Mean),
    "poisson-p3" => (cubic, cubic.Goals.Mean),
    _ => throw new ArgumentException($"There is no problem {args[0]}. Choose elasticity, poisson-p1 or poisson-p3."),
};

var solution = problem.Solve(Mesh.UnitCube(n, n, n), options);
Console.WriteLine(FormattableString.Invariant($"{solution}; {goal} = {solution.Evaluate(goal):G12}"));
Console.Error.WriteLine($"  rank {Petsc.Rank}: {Process.GetCurrentProcess().PeakWorkingSet64 / 1_000_000} MB");

[Problem(Cell.Tetrahedron)]
internal sealed partial class Elasticity
{
    [Residual]
    private Form F([Lagrange(2)] Vector u, Vector v) =>
        (2 * Inner(Sym(Grad(u)), Sym(Grad(v))) + 1.5 * Div(u) * Div(v)) * dx == -v[2] * dx;

    [Goal]
    private Form Sag(Vector u) => u[2] * dx;
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class LinearPoisson
{
    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Dot(Grad(u), Grad(v)) * dx == y * v * dx;

    [Goal]
    private Form Mean(Scalar u) => u * dx;
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class CubicPoisson
{
    [Residual]
    private Form F([Lagrange(3)] Scalar u, Scalar v) => Dot(Grad(u), Grad(v)) * dx == y * v * dx;

    [Goal]
    private Form Mean(Scalar u) => u * dx;
}
