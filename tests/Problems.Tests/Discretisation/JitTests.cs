using System.Diagnostics;
using FormCompiler.Algebra;

namespace Problems.Tests.Discretisation;

/// <summary>
/// The JIT reads its settings once, so each vector width is tested in a process of its own, which starts at
/// <see cref="Main"/>.
/// </summary>
internal sealed class JitTests
{
    public static void Main()
    {
        foreach (var dimension in new[] { 2, 3 })
        {
            AssemblyTests.TheResidualMatchesPlainLoops(dimension);
            AssemblyTests.DerivativesOfEveryFamilyAndMeasureMatchFiniteDifferences(dimension);
        }

        AssemblyTests.DerivativesOfAnEnergyMatchFiniteDifferences();
        AssemblyTests.UnrolledMatricesMatchFiniteDifferences();
        AssemblyTests.RunningKernelsAllocatesNothing();
        Console.Write(Simd.Lanes);
    }

    [TestCase(null, 8)]
    [TestCase("DOTNET_EnableAVX512", 4)]
    [TestCase("DOTNET_EnableAVX2", 2)]
    public void AssemblyIsRightAndFullyOptimisedAtEachWidth(string disabled, int mostLanes)
    {
        var summary = Path.GetTempFileName();
        try
        {
            var start = new ProcessStartInfo(
                Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
                [typeof(JitTests).Assembly.Location]
            )
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment =
                {
                    ["DOTNET_JitDisasmSummary"] = "1",
                    ["DOTNET_JitStdOutFile"] = summary,
                    ["FORMCOMPILER_QUIET"] = "1",
                },
            };
            if (disabled is not null)
            {
                start.Environment[disabled] = "0";
            }

            using var child = Process.Start(start);
            Assert.That(child.StandardError.ReadToEnd(), Is.Empty);
            Assert.That(
                int.Parse(child.StandardOutput.ReadToEnd(), provider: null),
                Is.InRange(Math.Min(Simd.Lanes, mostLanes), mostLanes)
            );
            child.WaitForExit();
            var kernels = File.ReadLines(summary)
                .Where(line =>
                    line.Contains("Generated.Wide.", StringComparison.Ordinal)
                    || line.Contains("Generated.Native.", StringComparison.Ordinal)
                )
                .ToList();
            Assert.That(kernels, Has.Some.Contains("MooneyRivlin").And.All.Contains("[FullOpts"));
        }
        finally
        {
            File.Delete(summary);
        }
    }
}
