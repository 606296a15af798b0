using FormCompiler;

namespace Compiler.Tests.Project;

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
        var ours = typeof(Notation)
            .Assembly.GetExportedTypes()
            .Where(type => type.Namespace == "FormCompiler")
            .Select(type => type.Name)
            .Concat(typeof(Notation).GetMembers().Select(member => member.Name));
        var libraries = new GeneratorRun("")
            .WithReference(Microsoft.CodeAnalysis.MetadataReference.CreateFromFile(typeof(Assert).Assembly.Location))
            .Input;
        var theirs = UsualUsings
            .SelectMany(name =>
                name.Split('.')
                    .Aggregate(libraries.GlobalNamespace, (outer, part) =>
                        outer.GetNamespaceMembers().Single(inner => inner.Name == part)
                    )
                    .GetTypeMembers()
            )
            .Where(type => type.DeclaredAccessibility == Microsoft.CodeAnalysis.Accessibility.Public)
            .Select(type => type.MetadataName)
            .ToList();
        Assert.That(theirs, Does.Contain("Is").And.Contain("HttpClient"));
        Assert.That(ours.Intersect(theirs), Is.Empty);
    }
}
