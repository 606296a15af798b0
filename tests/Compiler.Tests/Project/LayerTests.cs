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
        var layers = ListedFolders(section);
        var root = Path.Combine(Checkout.Root, "src", project);
        var folders = Directory.GetDirectories(root).Where(folder => SourcesIn(folder).Length > 0);
        Assert.That(folders.Select(Path.GetFileName).Except(["bin", "obj"]), Is.EquivalentTo(layers));

        var layerOf = new Dictionary<SyntaxTree, int>();
        foreach (var (layer, folder) in layers.Index())
        {
            foreach (var path in SourcesIn(Path.Combine(root, folder)))
            {
                var tree = CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: Path.GetRelativePath(root, path));
                layerOf[tree] = layer;
            }
        }

        Assert.That(UpwardUses(project, layerOf).Distinct(), Is.Empty);
    }

    private static List<string> ListedFolders(string section)
    {
        var page = File.ReadAllText(Path.Combine(Checkout.Root, "docs", "architecture.md"));
        var text = page.Split("\n## ").Single(part => part.StartsWith(section, StringComparison.Ordinal));
        return [.. Regex.Matches(text, @"^\| `(\w+)` \|", RegexOptions.Multiline).Select(row => row.Groups[1].Value)];
    }

    private static IEnumerable<string> UpwardUses(string project, Dictionary<SyntaxTree, int> layerOf)
    {
        var coreLibrary = MetadataReference.CreateFromFile(typeof(object).Assembly.Location);
        var compilation = CSharpCompilation.Create(project, layerOf.Keys, [coreLibrary]);
        var declarations =
            from tree in layerOf.Keys
            from type in tree.GetRoot().DescendantNodes().OfType<BaseTypeDeclarationSyntax>()
            select (Name: type.Identifier.Text, Layer: layerOf[tree]);
        var layersOfName = declarations.ToLookup(type => type.Name, type => type.Layer);
        foreach (var (tree, layer) in layerOf)
        {
            var semantics = compilation.GetSemanticModel(tree);
            foreach (var name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
            {
                // Binding a name is slow, so it is done only for those that a later layer declares.
                if (
                    layersOfName[name.Identifier.Text].Any(other => other > layer)
                    && semantics.GetSymbolInfo(name).Symbol is INamedTypeSymbol type
                    && type.Locations is [{ SourceTree: { } home }, ..]
                    && layerOf[home] > layer
                )
                {
                    yield return $"{tree.FilePath} uses {name}";
                }
            }
        }
    }

    private static string[] SourcesIn(string folder) => Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories);
}
