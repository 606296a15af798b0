namespace FormCompiler;

/// <summary>The value of a vector at a point. Write it as a tuple: <c>(1, 0)</c> or <c>(0, 0, -9.81)</c>.</summary>
public readonly record struct VectorValue
{
    /// <summary>A vector of one, two or three components.</summary>
    public VectorValue(params ReadOnlySpan<double> components)
    {
        if (components.Length is < 1 or > 3)
        {
            throw new ArgumentException(
                $"A vector has one, two or three components, not {components.Length}.",
                nameof(components)
            );
        }

        Length = components.Length;
        X = components[0];
        Y = Length > 1 ? components[1] : 0;
        Z = Length > 2 ? components[2] : 0;
    }

    /// <summary>The number of components.</summary>
    public int Length { get; }

    /// <summary>The first component.</summary>
    public double X { get; }

    /// <summary>The second component, or zero.</summary>
    public double Y { get; }

    /// <summary>The third component, or zero.</summary>
    public double Z { get; }

    internal bool IsZero => X == 0 && Y == 0 && Z == 0;

    /// <summary>A component, counted from zero.</summary>
    public double this[int index] =>
        index switch
        {
            0 when Length > 0 => X,
            1 when Length > 1 => Y,
            2 when Length > 2 => Z,
            _ => throw new ArgumentOutOfRangeException(
                nameof(index),
                index,
                $"The vector has {Length} components, counted from zero."
            ),
        };

    /// <summary>A vector in two dimensions.</summary>
    public static implicit operator VectorValue((double X, double Y) value) => new(value.X, value.Y);

    /// <summary>A vector in three dimensions.</summary>
    public static implicit operator VectorValue((double X, double Y, double Z) value) => new(value.X, value.Y, value.Z);

    /// <summary>The components in parentheses.</summary>
    public override string ToString() =>
        Length switch
        {
            3 => FormattableString.Invariant($"({X}, {Y}, {Z})"),
            2 => FormattableString.Invariant($"({X}, {Y})"),
            _ => FormattableString.Invariant($"({X})"),
        };

    /// <summary>Writes the components, or refuses a wrong number of them in the name of a field.</summary>
    internal void CopyTo(Span<double> values, string name)
    {
        if (Length != values.Length)
        {
            throw new ArgumentException(
                $"{name} has {Length} components, {this}, but the mesh is {values.Length}D. Give it {values.Length}."
            );
        }

        for (var i = 0; i < Length; i++)
        {
            values[i] = this[i];
        }
    }
}
