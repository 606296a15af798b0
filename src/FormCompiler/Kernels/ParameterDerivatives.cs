using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Graphs;
using FormCompiler.Contract;

namespace FormCompiler.Compiler.Kernels;

/// <summary>
/// Differentiates a physical integrand Σ fₐ vₐ with respect to each continuous parameter p, for the sensitivities of
/// goals. Each channel of the integrand becomes a run of channels, one for each parameter.
/// </summary>
internal static class ParameterDerivatives
{
    public static List<KernelOutput> Of(
        List<KernelOutput> factors,
        Measure measure,
        IReadOnlyList<Parameter> parameters
    )
    {
        var values = factors.ConvertAll(factor => factor.Value);
        var outputs = new List<KernelOutput>();
        foreach (var parameter in Traversal.Symbols([.. values, .. measure.Point], SymbolKind.Parameter))
        {
            var index = parameter.Symbol.Index;
            if (!parameters[index].IsContinuous)
            {
                continue;
            }

            var terms = WithValues(factors, Differentiation.WithRespectTo(parameter, values));

            // A Dirac measure whose point x₀ moves with the parameter adds ∇(f v) · ∂x₀/∂p.
            var velocity = Differentiation.WithRespectTo(parameter, measure.Point);
            for (var axis = 0; axis < velocity.Length; axis++)
            {
                if (!velocity[axis].IsZero)
                {
                    var slope = ProductRule(factors, axis);
                    terms.AddRange(slope.Select(term => term with { Value = velocity[axis] * term.Value }));
                }
            }

            outputs.AddRange(terms.Select(term => term with { Channel = term.Channel * parameters.Count + index }));
        }

        return outputs;
    }

    // ∂(f v)/∂xᵢ = (∂f/∂xᵢ) v + f ∂v/∂xᵢ. A goal has no v.
    private static List<KernelOutput> ProductRule(List<KernelOutput> factors, int axis)
    {
        var terms = WithValues(factors, SpatialDerivative.Along(axis, factors.ConvertAll(factor => factor.Value)));
        foreach (var factor in factors.Where(factor => factor.Test != Jet.None))
        {
            terms.Add(factor with { Test = factor.Test.Differentiated(axis) });
        }

        return terms;
    }

    private static List<KernelOutput> WithValues(List<KernelOutput> factors, Node[] values) =>
        [.. factors.Select((factor, i) => factor with { Value = values[i] })];
}
