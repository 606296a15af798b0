using FormCompiler.Kernels;

namespace FormCompiler.Problems;

/// <summary>
/// Says once in a process that kernels run unoptimised, since a plain <c>dotnet run</c> builds them so.
/// </summary>
internal static class DebugBuildNotice
{
    private static bool s_isShown;

    public static void ShowOnce(ProblemDefinition definition)
    {
        if (!definition.IsDebugBuild)
        {
            return;
        }

        var wasShown = Interlocked.Exchange(ref s_isShown, true);
        if (wasShown || Environment.GetEnvironmentVariable("FORMCOMPILER_QUIET") == "1")
        {
            return;
        }

        Console.Error.WriteLine(
            $"FormCompiler: the kernels of {definition.Name} are a Debug build. "
                + "For full speed, run with -c Release. (FORMCOMPILER_QUIET=1 hides this note.)"
        );
    }
}
