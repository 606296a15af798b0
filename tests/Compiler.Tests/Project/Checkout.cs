namespace Compiler.Tests.Project;

internal static class Checkout
{
    public static string Root { get; } = Find(AppContext.BaseDirectory);

    private static string Find(string folder) =>
        File.Exists(Path.Combine(folder, "FormCompiler.sln")) ? folder : Find(Path.GetDirectoryName(folder));
}
