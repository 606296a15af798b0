using FormCompiler.Kernels;
using FormCompiler.Problems;
using static System.FormattableString;

namespace FormCompiler;

/// <summary>
/// A method marked <see cref="OutputAttribute">[Output]</see>, or some of its components. It names a derived field of
/// a solution.
/// </summary>
public abstract class ProblemOutput
{
    private protected ProblemOutput(FieldComponents components) => Components = components;

    /// <summary>The name of its method, with any indices, such as "Stress[0, 1]".</summary>
    public string Name => Components.Name;

    internal FieldComponents Components { get; }

    /// <inheritdoc cref="Name"/>
    public override string ToString() => Name;

    internal static ProblemOutput Of(ProblemDefinition owner, FieldDefinition field)
    {
        var whole = FieldComponents.Whole(owner, field);
        return field.Rank switch
        {
            0 => new ScalarOutput(whole),
            1 => new VectorOutput(whole),
            _ => new TensorOutput(whole),
        };
    }
}

/// <summary>A vector output, or one row of a tensor.</summary>
public sealed class VectorOutput : ProblemOutput
{
    internal VectorOutput(FieldComponents components)
        : base(components) { }

    /// <summary>One component, counted from zero.</summary>
    public ScalarOutput this[int component] => new(Components.Narrowed(component, size: 1));
}

/// <summary>A tensor output.</summary>
public sealed class TensorOutput : ProblemOutput
{
    internal TensorOutput(FieldComponents components)
        : base(components) { }

    /// <summary>One row, counted from zero.</summary>
    public VectorOutput this[int row] => new(Components.Narrowed(row, Components.Field.Rows));

    /// <summary>One entry, counted from zero.</summary>
    public ScalarOutput this[int row, int column] =>
        new(this[row][column].Components with { Name = Invariant($"{Name}[{row}, {column}]") });
}
