using FormCompiler.Elements;
using FormCompiler.Kernels;
using FormCompiler.Problems;
using FormCompiler.Spaces;

namespace FormCompiler;

/// <summary>
/// An unknown of a problem, or some of its components. It takes conditions and initial guesses, and names a field of a
/// solution.
/// </summary>
public abstract class Unknown
{
    private protected Unknown(ProblemState owner, FieldPart part, string name)
    {
        Owner = owner;
        Part = part;
        Name = name;
    }

    /// <summary>The name that the form gives it, such as "u" or "u[0]".</summary>
    public string Name { get; }

    internal ProblemState Owner { get; }

    internal FieldPart Part { get; }

    private Element Element => Owner.Element.Elements[Part.Field];

    /// <inheritdoc cref="Name"/>
    public override string ToString() => Name;

    /// <summary>One of the equal runs that make up this part: a component if their size is 1, or else a row.</summary>
    private protected FieldPart Narrowed(int index, int size)
    {
        var count = Part.Count / size;
        if (index < 0 || index >= count)
        {
            var noun = size == 1 ? "components" : "rows";
            throw new ArgumentOutOfRangeException(
                nameof(index),
                index,
                $"{Name} has {count} {noun}, counted from zero."
            );
        }

        return new FieldPart(Part.Field, Part.First + index * size, size);
    }

    private protected void AddCondition(IEnumerable<Region> regions, IField value)
    {
        ArgumentNullException.ThrowIfNull(value);
        if (Element.Family is ElementFamily.DiscontinuousLagrange or ElementFamily.Real)
        {
            throw new InvalidOperationException(
                $"{Name} cannot be fixed, because a {Element.Family} element has no dofs on facets. "
                    + "Impose the condition weakly, with a ds term in the form."
            );
        }

        RequireWholeElements("fixed");
        var valueName = $"The value that {Name} is fixed to";
        Owner.Add(new EssentialCondition(Part, AtLeastOne(regions), value.Source, valueName));
    }

    private protected void SetGuess(IField guess)
    {
        ArgumentNullException.ThrowIfNull(guess);
        RequireWholeElements("given a guess");
        Owner.Add(new Guess(Part, guess.Source, $"The initial guess of {Name}"));
    }

    private protected Goal ReactionOn(Region[] regions)
    {
        if (Element.Family != ElementFamily.Lagrange)
        {
            throw new InvalidOperationException(
                $"A reaction needs a Lagrange element, but {Name} is in {Element.Family}. "
                    + "Write the flux as a [Goal] over ds instead."
            );
        }

        var name = $"Reaction of {Name} on {string.Join(", ", regions)}";
        return new Goal(Owner.Definition, name, new ReactionGoal(Part, AtLeastOne(regions), Name));
    }

    private static Region[] AtLeastOne(IEnumerable<Region> regions)
    {
        var copy = regions.ToArray();
        if (copy.Length == 0)
        {
            throw new ArgumentException("Name at least one region, or Region.Boundary.", nameof(regions));
        }

        return copy;
    }

    private void RequireWholeElements(string action)
    {
        if (Part.Count % Element.Basis.ValueSize != 0)
        {
            throw new InvalidOperationException(
                $"{Name} cannot be {action} alone, "
                    + $"because the components of a {Element.Family} element share their dofs. Give the whole vector."
            );
        }
    }
}
