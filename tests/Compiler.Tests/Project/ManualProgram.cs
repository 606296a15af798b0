using System.Diagnostics;
using System.Text;
using FormCompiler.Generators;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Compiler.Tests.Project;

/// <summary>A block of the manual, built and run as if pasted into the Program.cs of a new console project.</summary>
/// <param name="Place">The page and the line at which the block starts.</param>
/// <param name="Code">The block as it stands.</param>
internal sealed record ManualProgram(string Place, string Code)
{
    // What the SDK gives every console project.
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Net.Http;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    // The manual tells its readers to start a file with these. They share the block's first line, so that the
    // compiler's line numbers are the block's own.
    private const string ManualUsings = "using FormCompiler; using static FormCompiler.Notation; ";

    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(5);
    private static readonly CSharpParseOptions Parsing = new(LanguageVersion.CSharp14);

    // The framework, and the libraries of the FormCompiler package.
    private static readonly MetadataReference[] PackageReferences = [.. new GeneratorRun("").Input.References];

    private static readonly string[] RuntimeLibraries =
    [
        "FormCompiler.dll",
        "FormCompiler.Petsc.dll",
        "MathNet.Numerics.dll",
        "PureHDF.dll",
        "System.IO.Hashing.dll",
    ];

    /// <summary>What the page says that the program prints, or null if it shows nothing.</summary>
    public string ShownOutput { get; init; }

    public bool UsesPetsc => Code.Contains("Petsc.", StringComparison.Ordinal);

    public bool UsesBenchmarkDotNet => Code.Contains("BenchmarkDotNet", StringComparison.Ordinal);

    /// <summary>Compiles the program, which must draw no error or warning, and returns its assembly.</summary>
    public byte[] Compile()
    {
        // A block that shows some of its usings is taken by a reader to show them all.
        var hasUsings = Parse(Code).GetCompilationUnitRoot().Usings.Any();
        var input = CSharpCompilation.Create(
            "App",
            [Parse(hasUsings ? Code : ManualUsings + Code), Parse(ImplicitUsings)],
            [
                .. PackageReferences,
                .. OptionalLibraries().Select(name => MetadataReference.CreateFromFile(Built(name))),
            ],
            new CSharpCompilationOptions(
                OutputKind.ConsoleApplication,
                optimizationLevel: OptimizationLevel.Release,
                nullableContextOptions: NullableContextOptions.Enable
            )
        );
        CSharpGeneratorDriver
            .Create([new ProblemGenerator().AsSourceGenerator()], parseOptions: Parsing)
            .RunGeneratorsAndUpdateCompilation(input, out var output, out var generatorDiagnostics);

        using var image = new MemoryStream();
        var complaints = generatorDiagnostics
            .Concat(output.Emit(image).Diagnostics)
            .Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning)
            .Select(diagnostic => diagnostic.ToString());
        Assert.That(complaints, Is.Empty, $"{Place} is not a whole program that compiles as it stands.");
        return image.ToArray();
    }

    /// <summary>Runs the program in a process and a folder of its own.</summary>
    public FinishedProgram Run()
    {
        var folder = Directory.CreateTempSubdirectory("manual-").FullName;
        try
        {
            File.WriteAllBytes(Path.Combine(folder, "App.dll"), Compile());
            File.Copy(Built("Compiler.Tests.runtimeconfig.json"), Path.Combine(folder, "App.runtimeconfig.json"));

            foreach (var file in RuntimeLibraries.Select(Built))
            {
                File.Copy(file, Path.Combine(folder, Path.GetFileName(file)));
            }

            return RunIn(folder);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    public override string ToString() => Place;

    private static SyntaxTree Parse(string code) => CSharpSyntaxTree.ParseText(code, Parsing);

    private static string Built(string file) => Path.Combine(AppContext.BaseDirectory, file);

    private IEnumerable<string> OptionalLibraries()
    {
        if (UsesPetsc)
        {
            yield return "FormCompiler.Petsc.dll";
        }

        if (UsesBenchmarkDotNet)
        {
            yield return "BenchmarkDotNet.dll";
            yield return "BenchmarkDotNet.Annotations.dll";
        }
    }

    private FinishedProgram RunIn(string folder)
    {
        var start = new ProcessStartInfo("dotnet", "App.dll")
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
        };

        // The pages show decimal points, whatever the locale of the machine that tests them.
        start.Environment["DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"] = "1";

        // These keep MPI on this machine, and keep hwloc from calling X displays to look for graphics cards.
        start.Environment["OMPI_MCA_btl"] = "self,vader";
        start.Environment["OMPI_MCA_oob_tcp_if_include"] = "lo";
        start.Environment["HWLOC_COMPONENTS"] = "-gl";

        using var process = Process.Start(start);
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeLimit))
        {
            process.Kill(entireProcessTree: true);
            process.WaitForExit();
            Assert.Fail($"{Place} did not end within {TimeLimit.TotalMinutes} minutes.");
        }

        return new FinishedProgram(process.ExitCode, output.Result, errors.Result);
    }
}

/// <summary>How a program ended, and what it wrote to its standard output and its standard error.</summary>
internal sealed record FinishedProgram(int ExitCode, string Output, string Errors);
