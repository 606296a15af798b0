using FormCompiler;
using static FormCompiler.Notation;

namespace Benchmarks;

/// <summary>A complex Helmholtz problem beside the real one on the same mesh, on one thread. Best of three.</summary>
internal static class ComplexTimes
{
    private const int Repeats = 3;

    public static void Print()
    {
        Print("p2-2d", new RealSheet(), new ComplexSheet(), Mesh.UnitSquare(223, 223));
        Print("p2-3d", new RealRoom(), new ComplexRoom(), Mesh.UnitCube(16, 16, 16));
    }

    private static void Print(string name, IProblem real, IProblem complex, Mesh mesh)
    {
        var options = new SolveOptions { Threads = 1, LinearSolver = LinearSolver.Direct };
        Solution? ofReal = null;
        Solution? ofComplex = null;
        var realSeconds = Harness.Best(Repeats, () => ofReal = real.Solve(mesh, options));
        var complexSeconds = Harness.Best(Repeats, () => ofComplex = complex.Solve(mesh, options));
        Harness.Print(
            new
            {
                problem = name,
                dofs = ofReal!.DofCount,
                realSeconds,
                complexSeconds,
                ratio = complexSeconds / realSeconds,
                real = ofReal.ToString(),
                complex = ofComplex!.ToString(),
            }
        );
    }

    public static Form Helmholtz(Scalar u, Scalar v, Scalar impedance) =>
        (Dot(Grad(u), Grad(v)) - 400 * u * v - x * v) * dx + impedance * u * v * ds;
}

[Problem(Cell.Triangle)]
internal sealed partial class RealSheet
{
    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => ComplexTimes.Helmholtz(u, v, 20);
}

[Problem(Cell.Triangle, IsComplex = true)]
internal sealed partial class ComplexSheet
{
    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => ComplexTimes.Helmholtz(u, v, -20 * ImaginaryUnit);
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class RealRoom
{
    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => ComplexTimes.Helmholtz(u, v, 20);
}

[Problem(Cell.Tetrahedron, IsComplex = true)]
internal sealed partial class ComplexRoom
{
    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => ComplexTimes.Helmholtz(u, v, -20 * ImaginaryUnit);
}
