using FormCompiler.Kernels;
using FormCompiler.Spaces;
using static System.FormattableString;

namespace FormCompiler.Problems;

/// <summary>A run of the components of an output or an unknown. A single one gives goals.</summary>
/// <param name="Owner">The problem class.</param>
/// <param name="Field">The output or the unknown.</param>
/// <param name="First">The first component of the run, in row-major order.</param>
/// <param name="Count">The number of components in the run.</param>
/// <param name="Name">What the user calls the run.</param>
internal sealed record FieldComponents(
    ProblemDefinition Owner,
    FieldDefinition Field,
    int First,
    int Count,
    string Name
)
{
    /// <summary>The kernels of the first component.</summary>
    public IntegralDefinition Kernels => Field.Component(First, Owner.Parameters.Length);

    /// <summary>The kernel that gives the values, with a channel for each component. Null if all are zero.</summary>
    public Kernel? Values => Field.Kernels.Value!.Channels(First, Count);

    public static FieldComponents Whole(ProblemDefinition owner, FieldDefinition field) =>
        new(owner, field, First: 0, field.ComponentCount, field.Name);

    /// <summary>One of the equal runs that make up this one: a component if their size is 1, or else a row.</summary>
    public FieldComponents Narrowed(int index, int size) =>
        this with
        {
            First = new FieldPart(Field: 0, First, Count).Narrowed(index, size, Name).First,
            Count = size,
            Name = Invariant($"{Name}[{index}]"),
        };

    public Goal At(Point point) => new(Owner, $"{Name} at {point}", new PointGoal(this, point));

    public Goal Extreme(Region[] regions, int sign) =>
        new(Owner, Title(sign > 0 ? "Max" : "Min", regions), new ExtremeGoal(this, [.. regions], sign));

    public Goal Integral(Region[] regions) =>
        new(Owner, Title("Integral", regions), new IntegralGoal(this, [.. regions]));

    // The size of a curved region has an error too, so it is a goal.
    public Goal Mean(Region[] regions)
    {
        var size = (this with { First = Field.UnitChannel }).Integral(regions);
        return (Integral(regions) / size).Named(Title("Mean", regions));
    }

    private string Title(string kind, Region[] regions) =>
        regions.Length == 0 ? $"{kind} of {Name}" : $"{kind} of {Name} on {string.Join(", ", regions)}";
}
