namespace FormCompiler.Spaces;

/// <summary>An essential condition on some components of an unknown.</summary>
/// <param name="Part">The components that it fixes.</param>
/// <param name="Regions">The facet regions on which it holds.</param>
/// <param name="Value">What the components equal there.</param>
/// <param name="Name">What messages call that value.</param>
internal sealed record EssentialCondition(FieldPart Part, Region[] Regions, FieldSource Value, string Name)
{
    /// <summary>One side of each facet, as cell * (dimension + 1) + local facet.</summary>
    public IEnumerable<int> Sides(Mesh mesh) => Regions.SelectMany(mesh.SidesIn);
}
