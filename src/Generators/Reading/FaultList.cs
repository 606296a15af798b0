using FormCompiler.Compiler.Model;
using Microsoft.CodeAnalysis;

namespace FormCompiler.Generators.Reading;

/// <summary>The mistakes in a problem's declarations.</summary>
internal sealed class FaultList(ProgramBuilder builder, INamedTypeSymbol problem)
{
    public List<Fault> Items { get; } = [];

    /// <summary>The site of the symbol's name or, if it has none in this project, of the class's.</summary>
    public Site SiteOf(ISymbol symbol)
    {
        if (
            symbol.ContainingAssembly.Is(problem.ContainingAssembly)
            && symbol.Locations is [{ IsInSource: true } location, ..]
        )
        {
            return builder.Mark(location);
        }

        return ProblemModel.ClassSite;
    }

    public void Add(Rule rule, ISymbol symbol, string message) => Items.Add(new Fault(rule, SiteOf(symbol), message));
}
