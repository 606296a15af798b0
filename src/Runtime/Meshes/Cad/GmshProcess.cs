using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace FormCompiler.Meshes;

/// <summary>Runs the program Gmsh. Each argument is passed as it is, and no shell sees any.</summary>
internal sealed class GmshProcess(string program, CancellationToken cancellationToken)
{
    private const int QuotedErrors = 3;
    private const int LongestQuote = 300;

    /// <summary>Runs it to its end, and returns what it says went wrong, or null if nothing did.</summary>
    public string? Run(string folder, IEnumerable<string> arguments)
    {
        cancellationToken.ThrowIfCancellationRequested();
        using var process = Start(folder, arguments);

        // Gmsh must never wait for an answer.
        process.StandardInput.Close();
        var output = process.StandardOutput.ReadToEndAsync(cancellationToken);
        var errors = process.StandardError.ReadToEndAsync(cancellationToken);
        try
        {
            process.WaitForExitAsync(cancellationToken).GetAwaiter().GetResult();
        }
        catch (OperationCanceledException)
        {
            process.Kill(entireProcessTree: true);
            process.WaitForExit();
            throw;
        }

        var lines = $"{errors.GetAwaiter().GetResult()}\n{output.GetAwaiter().GetResult()}".Split('\n');
        var complaints = lines
            .Where(line => line.StartsWith("Error", StringComparison.Ordinal))
            .Select(line => line.Split(':', count: 2)[^1].Trim())
            .Where(text => text.Any(char.IsLetter))
            .Select(text => text[..Math.Min(text.Length, LongestQuote)])
            .Distinct()
            .Take(QuotedErrors)
            .ToList();
        if (complaints.Count > 0)
        {
            return $"Gmsh says \"{string.Join("; ", complaints)}\"";
        }

        return process.ExitCode == 0
            ? null
            : $"Gmsh ended with the code {process.ExitCode.ToString(CultureInfo.InvariantCulture)}";
    }

    private Process Start(string folder, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(Locate() ?? throw NotInstalled(cause: null), arguments)
        {
            WorkingDirectory = folder,
            UseShellExecute = false,
            CreateNoWindow = true,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // Gmsh would take the user's saved options from there, and the mesh would differ from one user to the next.
        start.Environment["GMSH_HOME"] = folder;
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw NotInstalled(error);
        }
    }

    // Process.Start would look in the current folder too, where a stranger's file may lie beside the model.
    private string? Locate()
    {
        var name = OperatingSystem.IsWindows() ? program + ".exe" : program;
        var folders = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];
        return folders
            .Where(Path.IsPathFullyQualified)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
    }

    private InvalidOperationException NotInstalled(Exception? cause) =>
        new(
            $"Mesh.FromCad runs the program {program}, which is not on the PATH or does not start. "
                + "Install Gmsh 4.8 or later: on Debian, apt install gmsh; elsewhere, from gmsh.info.",
            cause
        );
}
