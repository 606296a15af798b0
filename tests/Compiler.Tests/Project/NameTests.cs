using FormCompiler;
using Microsoft.CodeAnalysis;

namespace Compiler.Tests.Project;

/// <summary>A user can add our two usings to a program or a test without making any name ambiguous.</summary>
internal sealed class NameTests
{
    private static readonly string[] UsualUsings =
    [
        "NUnit.Framework",
        "System",
        "System.Collections.Generic",
        "System.IO",
        "System.Linq",
        "System.Net.Http",
        "System.Threading",
        "System.Threading.Tasks",
    ];

    [Test]
    public void OurNamesDoNotClashWithTheUsualUsings()
    {
        var ourTypes = typeof(Notation).Assembly.GetExportedTypes().Where(type => type.Namespace == "FormCompiler");
        var ours = ourTypes.Concat(typeof(Notation).GetMembers()).Select(member => member.Name).ToList();

        var nunit = MetadataReference.CreateFromFile(typeof(Assert).Assembly.Location);
        var libraries = new GeneratorRun("").WithReference(nunit).Input;
        var theirs = UsualUsings
            .SelectMany(name => NamespaceOf(libraries, name).GetTypeMembers())
            .Where(type => type.DeclaredAccessibility == Accessibility.Public)
            .Select(type => type.MetadataName)
            .ToList();

        Assert.That(ours, Does.Contain("Mesh").And.Contain("Grad"));
        Assert.That(theirs, Does.Contain("Is").And.Contain("HttpClient"));
        Assert.That(ours.Intersect(theirs), Is.Empty);
    }

    private static INamespaceSymbol NamespaceOf(Compilation compilation, string fullName)
    {
        var symbol = compilation.GlobalNamespace;
        foreach (var part in fullName.Split('.'))
        {
            symbol = symbol.GetNamespaceMembers().Single(inner => inner.Name == part);
        }

        return symbol;
    }
}
