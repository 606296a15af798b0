using FormCompiler;
using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.LinearSolvers;
using FormCompiler.Solvers;
using FormCompiler.Spaces;
using static FormCompiler.Notation;

namespace Benchmarks;

/// <summary>Seconds to order, factorise and solve the four matrices of peers/sparse_solvers.py on one thread, best of three.</summary>
internal static class SolverTimes
{
    private static readonly Dictionary<string, Func<(IProblem Problem, Mesh Mesh, double State)>> Matrices = new()
    {
        ["p1-2d"] = () => (new SquareP1(), Mesh.UnitSquare(500, 500), 0),
        ["taylor-hood-2d"] = () => (new Channel(), Refined("channel.msh"), 0.1),
        ["p1-3d"] = () => (new LShape(), Refined("lshape-3d.msh"), 0),
        ["p2-3d"] = () => (new LShapeP2(), Refined("lshape-3d.msh"), 0),
    };

    public static void Print(string[] matrices)
    {
        foreach (var name in Harness.Chosen(matrices, Matrices.Keys))
        {
            var (problem, mesh, state) = Matrices[name]();
            var discrete = new DiscreteProblem(problem.State.Snapshot(), mesh, new SolveContext(new SolveOptions()));
            var (u, sink) = (
                Enumerable.Repeat(state, discrete.Space.DofCount).ToArray(),
                discrete.Integrator.CreateMatrix(discrete.Space, isReused: false)
            );
            discrete.Integrator.AddJacobian(u, sink);
            LinearSystem.Eliminate(sink.Matrix, discrete.Fixed.Dofs);
            var (rightSide, structure) = (
                discrete.Residual(u),
                Structures.Of(discrete.Space, discrete.Setup.Definition.IsSymmetric)
            );

            var names = new List<string>();
            double Time(LinearSolver choice, double tolerance) => Math.Round(Harness.Best(3, () =>
                    {
                        using var solver = choice.Create(structure, Workers.One);
                        solver.Prepare(sink.Matrix);
                        solver.Solve(rightSide, tolerance: tolerance);
                        names.Add(solver.Name);
                    }), 3);
            Harness.Print(
                new
                {
                    matrix = name,
                    rows = discrete.Space.DofCount,
                    direct = Time(LinearSolver.Direct, 0),
                    multigrid = structure.IsElliptic ? Time(LinearSolver.Multigrid, 1e-10) : (double?)null,
                    methods = names.Distinct(),
                }
            );
        }
    }

    private static Mesh Refined(string name) => Harness.Load(name).Refine().Refine().Refine();
}

/// <summary>The nonlinear Poisson problem's Jacobian at zero, and the problem of the scale benchmark in 2D.</summary>
[Problem(Cell.Triangle)]
internal sealed partial class SquareP1
{
    public SquareP1() => U.Fix("left", 0);

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Dot(Grad(u), Grad(v)) * dx == v * dx;

    [Goal]
    private Form Mean(Scalar u) => u * dx;
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class LShapeP2
{
    public LShapeP2() => U.Fix("fixed", 0);

    private static Scalar Exact => (x - 1) * Pow(y - 1, 2);

    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) =>
        Dot(Grad(u), Grad(v)) * dx == -Div(Grad(Exact)) * v * dx + Dot(Grad(Exact), Normal) * v * ds;
}
