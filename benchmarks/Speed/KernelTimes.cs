using FormCompiler;
using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Spaces;

namespace Benchmarks;

/// <summary>Jacobian kernels and global assembly, measured as peers/ffcx_kernels.py measures them: best of five, in ns per cell.</summary>
internal static class KernelTimes
{
    private const int Repeats = 5;

    public static void Print(string[] forms)
    {
        var peak = MachinePeak.OperationsPerSecond();
        foreach (var name in Harness.Chosen(forms, Forms.All.Keys))
        {
            var (problem, mesh) = Forms.All[name]();
            var kernel = Forms.Jacobian(problem, mesh);
            var runs = (int)Math.Max(1, 2e7 / kernel.OperationsPerCell);
            var inKernel = Harness.Best(Repeats, () => Repeat(kernel, runs)) / (runs * kernel.CellCount);

            var setup = problem.State.Snapshot();
            var space = new FunctionSpace(mesh, setup.Element);
            var (u, serial, threaded) = (
                setup.GuessIn(space),
                new Integrator(setup, space, Workers.One),
                new Integrator(setup, space, new Workers(2))
            );
            var matrix = serial.CreateMatrix(space, isReused: true);
            double PerCell(Action action) => Math.Round(1e9 * Harness.Best(Repeats, action) / mesh.CellCount, 1);
            Harness.Print(
                new
                {
                    form = name,
                    cells = mesh.CellCount,
                    kernel_ns_per_cell = Math.Round(1e9 * inKernel, 1),
                    assembly_ns_per_cell = PerCell(() => serial.AddJacobian(u, matrix)),
                    sparsity_ns_per_cell = PerCell(() => serial.CreateMatrix(space, isReused: false)),
                    first_assembly_ns_per_cell = PerCell(() =>
                    {
                        var fresh = new Integrator(setup, space, Workers.One);
                        fresh.AddJacobian(u, fresh.CreateMatrix(space, isReused: false));
                    }),
                    two_threads_ns_per_cell = PerCell(() => threaded.AddJacobian(u, matrix)),
                    lanes = KernelRunner.Lanes,
                    quadrature_points = kernel.QuadraturePoints,
                    operations_per_cell = kernel.OperationsPerCell,
                    fraction_of_peak = Math.Round(kernel.OperationsPerCell / inKernel / peak, 2),
                }
            );
        }
    }

    private static void Repeat(KernelRunner kernel, int runs)
    {
        for (var run = 0; run < runs; run++)
        {
            kernel.Run();
        }
    }
}
