// Times each generated kernel of the channel problem with BenchmarkDotNet. Run it with -c Release; --list flat only
// lists them.
using BenchmarkDotNet.Running;
using Profiling;

foreach (var kernel in ChannelKernels.All)
{
    Console.WriteLine(
        $"{kernel.Name}: {kernel.OperationsPerCell} operations per cell, at {kernel.QuadraturePoints} points"
    );
}

BenchmarkSwitcher.FromTypes([typeof(ChannelKernels)]).Run(args.Length > 0 ? args : ["--filter", "*"]);
