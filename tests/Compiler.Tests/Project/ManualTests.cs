namespace Compiler.Tests.Project;

/// <summary>The manual's programs run and print what their pages show, and its links lead somewhere.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class ManualTests
{
    private static IEnumerable<ManualPage> Pages => [ManualPage.Readme, .. ManualPage.Docs];

    private static IEnumerable<ManualProgram> Programs => Pages.SelectMany(page => page.Programs());

    // BenchmarkDotNet would measure for minutes, so a program that uses it is only compiled.
    private static IEnumerable<ManualProgram> Benchmarks => Programs.Where(program => program.UsesBenchmarkDotNet);

    private static IEnumerable<ManualProgram> QuickPrograms => Programs.Except(Benchmarks);

    [TestCaseSource(nameof(QuickPrograms))]
    [Explicit, Category("Slow")]
    public void AProgramPrintsWhatItsPageShows(ManualProgram program)
    {
        var run = program.Run();
        var lacksPetsc =
            program.UsesPetsc && run.Errors.Contains(nameof(PlatformNotSupportedException), StringComparison.Ordinal);
        if (lacksPetsc && Environment.GetEnvironmentVariable("FORMCOMPILER_PETSC") != "required")
        {
            Assert.Ignore($"Compiled, but not run for want of PETSc: {run.Errors}");
        }

        Assert.That(run.ExitCode, Is.Zero, run.Errors);
        Assert.That(run.Output, Is.Not.Empty);
        if (program.ShownOutput is null)
        {
            Assert.That(run.Output, Does.Not.Contain("NaN").And.Not.Contain("NOT converged"));
        }
        else
        {
            Assert.That(
                ShownOutput.Matches(program.ShownOutput, run.Output),
                $"The page shows:\n{program.ShownOutput}\nThe program printed:\n{run.Output}"
            );
        }
    }

    [TestCaseSource(nameof(Benchmarks))]
    public void ABenchmarkCompiles(ManualProgram program)
    {
        program.Compile();
        Assert.That(program.ShownOutput, Is.Null, "A benchmark is not run, so its output cannot be checked.");
    }

    [TestCase("using System.Text;\nConsole.WriteLine(Mesh.UnitInterval(2));", "CS0103")]
    [TestCase("class Fragment;", "CS5001")]
    public void ABlockThatIsNotAWholeProgramIsRefused(string code, string error)
    {
        using var isolation = new NUnit.Framework.Internal.TestExecutionContext.IsolatedContext();
        var program = new ManualProgram("A block", code);
        Assert.That(program.Compile, Throws.TypeOf<AssertionException>().With.Message.Contains(error));
    }

    [TestCase("```cs\nvar one = 1;\n```")]
    [TestCase("```text\n482.1\n```")]
    public void ABlockThatWouldEscapeTheTestsIsRefused(string markdown) =>
        Assert.That(new ManualPage("A page", markdown).Programs, Throws.TypeOf<FormatException>());

    [Test]
    public void TheTutorialShowsItsOutput()
    {
        var tutorial = ManualPage.Docs.Single(page => page.Name == "docs/tutorial.md");
        Assert.That(tutorial.Programs().Single().ShownOutput, Does.Contain("Heat taken in"));
    }

    [TestCaseSource(nameof(Pages))]
    public void LinksLeadSomewhere(ManualPage page) =>
        Assert.That(page.LinkedPaths().Where(path => !Path.Exists(path)), Is.Empty);

    [Test]
    public void TheReadmeListsEveryPage()
    {
        var linked = ManualPage.Readme.LinkedPaths().Select(path => Path.GetFileName(path));
        Assert.That(ManualPage.Docs.Select(page => Path.GetFileName(page.Name)), Is.SubsetOf(linked));
    }
}
