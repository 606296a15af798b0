using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Compiler.Tests.Project;

/// <summary>Each folder uses only the folders that the architecture page lists above it.</summary>
internal sealed class LayerTests
{
    [TestCase("The compiler", "FormCompiler")]
    [TestCase("The runtime", "Runtime")]
    public void FoldersHaveNoCycle(string section, string project)
    {
        var page = File.ReadAllText(Path.Combine(Checkout.Root, "docs", "architecture.md"))
            .Split("\n## ")
            .Single(part => part.StartsWith(section, StringComparison.Ordinal));
        var layers = Regex
            .Matches(page, @"^\| `(\w+)` \|", RegexOptions.Multiline)
            .Select(match => match.Groups[1].Value)
            .ToList();
        var root = Path.Combine(Checkout.Root, "src", project);
        Assert.That(
            Directory.GetDirectories(root).Where(HasSource).Select(Path.GetFileName).Except(["bin", "obj"]),
            Is.EquivalentTo(layers)
        );

        var files = layers
            .SelectMany(
                (folder, layer) =>
                    Directory
                        .GetFiles(Path.Combine(root, folder), "*.cs", SearchOption.AllDirectories)
                        .Select(path =>
                            (
                                Tree: CSharpSyntaxTree.ParseText(
                                    File.ReadAllText(path),
                                    path: Path.GetRelativePath(root, path)
                                ),
                                Layer: layer
                            )
                        )
            )
            .ToDictionary();
        var compilation = CSharpCompilation.Create(
            project,
            files.Keys,
            [MetadataReference.CreateFromFile(typeof(object).Assembly.Location)]
        );
        var declared = files
            .SelectMany(file =>
                file.Key.GetRoot()
                    .DescendantNodes()
                    .OfType<BaseTypeDeclarationSyntax>()
                    .Select(type => (type.Identifier.Text, file.Value))
            )
            .ToLookup(type => type.Text, type => type.Value);
        var upward =
            from file in files
            let semantics = compilation.GetSemanticModel(file.Key)
            from name in file.Key.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            where declared[name.Identifier.Text].Any(layer => layer > file.Value)
            where
                semantics.GetSymbolInfo(name).Symbol is INamedTypeSymbol { Locations: [{ SourceTree: { } home }, ..] }
                && files[home] > file.Value
            select $"{file.Key.FilePath} uses {name}";
        Assert.That(upward.Distinct(), Is.Empty);
    }

    private static bool HasSource(string folder) =>
        Directory.EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories).Any();
}
