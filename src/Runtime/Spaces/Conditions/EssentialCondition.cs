namespace FormCompiler.Spaces;

/// <summary>An essential condition on some components of an unknown.</summary>
/// <param name="Part">The components that it holds.</param>
/// <param name="Regions">The regions on which it holds.</param>
/// <param name="Value">What the components equal there, or their normal part. A tie has zero.</param>
/// <param name="Name">What messages call that value.</param>
internal sealed record EssentialCondition(FieldPart Part, Region[] Regions, FieldSource Value, string Name)
{
    public ConditionKind Kind { get; init; }

    /// <summary>What messages call the components.</summary>
    public string Subject { get; init; } = "";
}

/// <summary>What a condition asks of an unknown.</summary>
internal enum ConditionKind
{
    /// <summary>That it has the given value.</summary>
    Value,

    /// <summary>That its component along the outward normal has the given value.</summary>
    Normal,

    /// <summary>That it has one value all over the regions, whichever that is.</summary>
    Tie,
}
