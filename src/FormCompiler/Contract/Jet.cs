using FormCompiler.Elements;

namespace FormCompiler.Contract;

/// <summary>
/// One derivative of one component of a field, such as ∂u₁/∂X. The side is 1 on the minus side of an interior facet,
/// and otherwise 0. A kernel's tables spell a jet as six integers.
/// </summary>
internal readonly record struct Jet(int Field, int Component, MultiIndex Derivative, int Side)
{
    /// <summary>Stands for the argument that a functional or a vector does not have.</summary>
    public static Jet None { get; } = new(-1, 0, default, 0);

    public Jet Differentiated(int axis) => this with { Derivative = Derivative.Raised(axis) };
}
