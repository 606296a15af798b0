using FormCompiler.Compiler.Graphs;

namespace FormCompiler.Compiler.Kernels;

/// <summary>Recognises a linear residual and a symmetric Jacobian, which the runtime solves more cheaply.</summary>
internal static class EquationStructure
{
    /// <summary>Judged by the operations: a step function of u is nonlinear, yet its derivative is zero.</summary>
    public static bool IsAffineInUnknowns(IReadOnlyList<KernelOutput> factors) =>
        Traversal.PostOrder(factors.Select(factor => factor.Value)).TrueForAll(KeepsAffine);

    /// <summary>The entries must be unified, so that those with equal values hold the same node.</summary>
    public static bool IsSymmetric(IReadOnlyList<KernelOutput> jacobian)
    {
        var entries = new HashSet<KernelOutput>(jacobian);
        return jacobian.All(entry => entries.Contains(entry with { Test = entry.Trial, Trial = entry.Test }));
    }

    // Whether the node is affine in the unknowns, given that its operands are.
    private static bool KeepsAffine(Node node) =>
        node.Op switch
        {
            Op.Symbol or Op.Add or Op.Subtract or Op.Negate => true,
            Op.Multiply => IsKnown(node[0]) || IsKnown(node[1]),
            Op.Divide => IsKnown(node[1]),
            Op.Select => IsKnown(node[0]),
            _ => IsKnown(node),
        };

    private static bool IsKnown(Node node) => !node.Contains(SymbolKind.Unknown);
}
