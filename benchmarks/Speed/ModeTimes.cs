using FormCompiler;
using static FormCompiler.Notation;

namespace Benchmarks;

/// <summary>
/// Seconds from a mesh to its first ten modes on one thread, as in peers/slepc_modes.py. Best of three.
/// </summary>
internal static class ModeTimes
{
    private const int Repeats = 3;
    private const int Count = 10;

    public static void Print()
    {
        var membrane = new Membrane();
        membrane.U.Fix(Region.Boundary, 0);
        Print("membrane-p2-2d", membrane, Mesh.Rectangle((0, 0), (1.3, 1), 223, 223));

        var beam = new Beam();
        beam.U.Fix("left", (0, 0, 0));
        Print("beam-p2-3d", beam, Mesh.Box((0, 0, 0), (8, 1.3, 1), 76, 10, 10));
    }

    private static void Print(string name, IProblem problem, Mesh mesh)
    {
        IReadOnlyList<Solution> modes = [];
        var options = new SolveOptions { Threads = 1 };
        var seconds = Harness.Best(Repeats, () => modes = problem.SolveModes(mesh, Count, options: options));
        Harness.Print(
            new
            {
                problem = name,
                dofs = modes[0].DofCount,
                seconds,
                times = modes[0].Times.ToString(),
                solver = modes[0].SolverName,
                eigenvalues = modes.Select(mode => mode.Eigenvalue),
            }
        );
    }
}

[Problem(Cell.Triangle)]
internal sealed partial class Membrane
{
    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => Dot(Grad(u), Grad(v)) * dx == Eigenvalue * u * v * dx;
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class Beam
{
    [Residual]
    private Form F([Lagrange(2)] Vector u, Vector v) =>
        (2 * Inner(Sym(Grad(u)), Grad(v)) + Div(u) * Div(v)) * dx == Eigenvalue * Dot(u, v) * dx;
}
