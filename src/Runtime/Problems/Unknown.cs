using FormCompiler.Elements;
using FormCompiler.Kernels;
using FormCompiler.Problems;
using FormCompiler.Spaces;

namespace FormCompiler;

/// <summary>An unknown of a problem, or some of its components. It takes conditions and initial guesses, and names a field of a solution.</summary>
public abstract class Unknown
{
    private protected Unknown(ProblemState owner, FieldPart part, string name) =>
        (Owner, Part, Name) = (owner, part, name);

    /// <summary>As the form calls it, such as "u" or "u[0]".</summary>
    public string Name { get; }

    internal ProblemState Owner { get; }

    internal FieldPart Part { get; }

    private Element Element => Owner.Element.Elements[Part.Field];

    /// <inheritdoc cref="Name"/>
    public override string ToString() => Name;

    private protected FieldPart Narrowed(int index, int size) =>
        index >= 0 && index < Part.Count / size
            ? Part with
            {
                First = Part.First + index * size,
                Count = size,
            }
            : throw new ArgumentOutOfRangeException(
                nameof(index),
                index,
                $"{Name} has {Part.Count / size} {(size == 1 ? "components" : "rows")}, counted from zero."
            );

    private protected void AddCondition(IEnumerable<Region> regions, IField value)
    {
        ArgumentNullException.ThrowIfNull(value);
        if (Element.Family is ElementFamily.DiscontinuousLagrange or ElementFamily.Real)
        {
            throw new InvalidOperationException(
                $"{Name} cannot be fixed, because a {Element.Family} element has no dofs on facets. Impose the condition weakly, with a ds term in the form."
            );
        }

        RequireWholeElements("fixed");
        Owner.Add(new EssentialCondition(Part, Listed(regions), value.Source, $"The value that {Name} is fixed to"));
    }

    private protected void SetGuess(IField guess)
    {
        ArgumentNullException.ThrowIfNull(guess);
        RequireWholeElements("given a guess");
        Owner.Add(new Guess(Part, guess.Source, $"The initial guess of {Name}"));
    }

    private protected Goal ReactionOn(Region[] regions) =>
        Element.Family == ElementFamily.Lagrange
            ? new Goal(
                Owner.Definition,
                $"Reaction of {Name} on {string.Join(", ", regions)}",
                new ReactionGoal(Part, Listed(regions), Name)
            )
            : throw new InvalidOperationException(
                $"A reaction needs a Lagrange element, but {Name} is in {Element.Family}. Write the flux as a [Goal] over ds instead."
            );

    private static Region[] Listed(IEnumerable<Region> regions) =>
        regions.ToArray() is { Length: > 0 } list
            ? list
            : throw new ArgumentException("Name at least one region, or Region.Boundary.", nameof(regions));

    private void RequireWholeElements(string action)
    {
        if (Part.Count % Element.Basis.ValueSize != 0)
        {
            throw new InvalidOperationException(
                $"{Name} cannot be {action} alone, because the components of a {Element.Family} element share their dofs. Give the whole vector."
            );
        }
    }
}
