using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace Compiler.Tests.Project;

[Parallelizable(ParallelScope.All)]
internal sealed class ManualTests
{
    private static readonly string[] OtherLibraries =
    [
        "FormCompiler.Petsc.dll",
        "BenchmarkDotNet.dll",
        "BenchmarkDotNet.Annotations.dll",
    ];

    private static IEnumerable<string> Pages =>
        Directory
            .GetFiles(Path.Combine(Checkout.Root, "docs"), "*.md")
            .Order()
            .Select(path => Path.GetRelativePath(Checkout.Root, path))
            .Prepend("README.md");

    private static IEnumerable<TestCaseData> Programs =>
        from page in Pages
        from block in Regex
            .Matches(Read(page), "```csharp\r?\n(.*?)```", RegexOptions.Singleline)
            .Select((match, index) => (Code: match.Groups[1].Value, Number: index + 1))
        select new TestCaseData(block.Code).SetArgDisplayNames($"{page}, block {block.Number}");

    [TestCaseSource(nameof(Programs))]
    public void CodeCompiles(string code)
    {
        var run = OtherLibraries.Aggregate(new GeneratorRun(code), (before, name) =>
            before.WithReference(MetadataReference.CreateFromFile(Path.Combine(AppContext.BaseDirectory, name)))
        );
        var errors = run
            .Diagnostics.Concat(run.Output.GetDiagnostics())
            .Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        Assert.That(errors.Select(error => error.ToString()), Is.Empty);
    }

    [TestCaseSource(nameof(Pages))]
    public void LinksLeadSomewhere(string page)
    {
        var prose = Regex.Replace(Read(page), "```.*?```|`[^`\n]*`", "", RegexOptions.Singleline);
        var broken = Regex
            .Matches(prose, @"\]\((?!https?:)([^)#]+)")
            .Select(match => match.Groups[1].Value)
            .Where(target => !Path.Exists(Path.Combine(Checkout.Root, Path.GetDirectoryName(page), target)));
        Assert.That(broken, Is.Empty);
    }

    [Test]
    public void TheReadmeListsEveryPage() =>
        Assert.That(
            Pages.Skip(1).Where(page => !Read("README.md").Contains(page.Replace('\\', '/'), StringComparison.Ordinal)),
            Is.Empty
        );

    private static string Read(string page) => File.ReadAllText(Path.Combine(Checkout.Root, page));
}
