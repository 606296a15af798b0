using BenchmarkDotNet.Attributes;
using FormCompiler;

namespace Profiling;

[InProcess]
[MemoryDiagnoser]
public class ChannelKernels
{
    private const int Cells = 512;

    public static IReadOnlyList<KernelRunner> All { get; } =
        new Channel().Kernels(Mesh.Load(Path.Combine(AppContext.BaseDirectory, "meshes", "channel.msh")), Cells);

    [Benchmark(OperationsPerInvoke = Cells)]
    [ArgumentsSource(nameof(All))]
    public double PerCell(KernelRunner kernel) => kernel.Run();
}
