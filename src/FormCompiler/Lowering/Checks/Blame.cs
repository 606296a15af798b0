using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>Traces a flaw of a finished integrand back to the innermost expression that has it.</summary>
internal static class Blame
{
    public static Quantity Innermost(Quantity value, Func<Node, bool> isFlawed)
    {
        while (FlawedSource(value, isFlawed) is { } source)
        {
            value = source;
        }

        return value;
    }

    /// <summary>The first source of a value that has a site and a flawed entry, or null.</summary>
    public static Quantity? FlawedSource(Quantity value, Func<Node, bool> isFlawed) =>
        value.Sources.FirstOrDefault(source => source.Site is not null && source.Entries.Any(isFlawed));

    /// <summary>The site of the innermost expression that holds the culprit.</summary>
    public static Site? SiteOf(Node culprit, Quantity integrand)
    {
        var holdsCulprit = new NodeProperty<bool>((node, operands) => node == culprit || operands.Contains(true));
        return Innermost(integrand, holdsCulprit.Of).Site;
    }
}
