using FormCompiler.Elements;

namespace FormCompiler.Contract;

/// <summary>One derivative of one component of a field, on one side of a facet. A kernel's tables spell it as six integers.</summary>
internal readonly record struct Jet(int Field, int Component, MultiIndex Derivative, int Side)
{
    /// <summary>Stands for the argument that a functional or a vector does not have.</summary>
    public static Jet None { get; } = new(-1, 0, default, 0);
}
