using FormCompiler.Compiler.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace FormCompiler.Generators.Reading;

/// <summary>Hands out the names of the generated members, and reports those that are taken.</summary>
internal sealed class GeneratedNames(INamedTypeSymbol problem, Compilation compilation, FaultList faults)
{
    private static readonly string[] Fixed = ["Goals", "GoalSet", "_formCompilerState"];

    private static readonly string[] OfOutputs = ["Outputs", "OutputSet"];

    // What the classes of goals and of outputs have already.
    private static readonly string[] InEverySet =
    [
        "_formCompilerState",
        "Equals",
        "GetHashCode",
        "GetType",
        "ToString",
        "MemberwiseClone",
        "ReferenceEquals",
    ];

    private readonly HashSet<string> _properties = [.. Fixed];
    private readonly HashSet<string> _setMembers = ["Goals.GoalSet", "Outputs.OutputSet"];

    public bool AreFixedOnesFree() => AreFree(Fixed, "every problem");

    public bool AreThoseOfOutputsFree()
    {
        if (OfOutputs.FirstOrDefault(_properties.Contains) is not { } taken)
        {
            return AreFree(OfOutputs, "a problem with outputs");
        }

        faults.Add(
            Rule.NameClash,
            problem,
            $"An unknown gets the property '{taken}', which the outputs need. Rename the unknown."
        );
        return false;
    }

    private bool AreFree(string[] names, string problems)
    {
        var taken = names.Select(Holder).FirstOrDefault(holder => holder is not null);
        if (taken is not null)
        {
            faults.Add(
                Rule.NameClash,
                taken,
                $"The generator adds a member named '{taken.Name}' to {problems}. Give this another name."
            );
        }

        return taken is null;
    }

    /// <summary>The unknown's name with a capital, or an empty string if that is taken.</summary>
    public string PropertyFor(IParameterSymbol unknown)
    {
        var name = unknown.Name.Length == 0 ? "" : char.ToUpperInvariant(unknown.Name[0]) + unknown.Name.Substring(1);
        if (SyntaxFacts.IsValidIdentifier(name) && Holder(name) is null && _properties.Add(name))
        {
            return name;
        }

        faults.Add(
            Rule.NameClash,
            unknown,
            $"The unknown '{unknown.Name}' gets the property '{name}', but that name is taken in '{problem.Name}'. "
                + $"Rename the unknown or the other '{name}'."
        );
        return "";
    }

    /// <summary>Claims the property of a method whose role is "Goal" or "Output".</summary>
    public bool Claim(IMethodSymbol method, string role)
    {
        var property = $"{role}s.{method.Name}";
        var isFree =
            SyntaxFacts.IsValidIdentifier(method.Name)
            && !InEverySet.Contains(method.Name)
            && _setMembers.Add(property);
        if (!isFree)
        {
            faults.Add(
                Rule.NameClash,
                method,
                $"This method gets the property '{property}', but that name is taken. Give it a name of its own."
            );
        }

        return isFree;
    }

    private ISymbol? Holder(string name) =>
        problem
            .AndBases()
            .SelectMany(type => type.GetMembers(name))
            .Where(member => compilation.IsSymbolAccessibleWithin(member, problem))
            .Concat(problem.TypeParameters)
            .Concat(problem.InstanceConstructors.Where(IsPrimary).SelectMany(constructor => constructor.Parameters))
            .Append(problem)
            .FirstOrDefault(symbol => symbol.Name == name);

    private static bool IsPrimary(IMethodSymbol constructor) =>
        constructor.DeclaringSyntaxReferences.Any(reference =>
            reference.GetSyntax().IsKind(SyntaxKind.ClassDeclaration)
        );
}
