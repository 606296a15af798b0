using BenchmarkDotNet.Attributes;
using FormCompiler;

namespace Profiling;

[InProcess]
[MemoryDiagnoser]
public class ChannelKernels
{
    private const int Cells = 512;

    public static IReadOnlyList<KernelRunner> All { get; } =
        new Channel().Kernels(Channel.Domain.ToMesh(size: 0.2), Cells);

    [Benchmark(OperationsPerInvoke = Cells)]
    [ArgumentsSource(nameof(All))]
    public double PerCell(KernelRunner kernel) => kernel.Run();
}
