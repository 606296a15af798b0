using FormCompiler.Compiler.Graphs;
using FormCompiler.Contract;
using FormCompiler.Elements;

namespace FormCompiler.Compiler.Kernels;

/// <summary>
/// Writes a jet on the physical cell as a sum of jets on the reference cell: first the element's Piola map, then the
/// chain rule for each derivative. There is one map for each side of a facet.
/// </summary>
internal sealed class JetExpansions(Graph graph, Element[] elements, SymbolicCellMap[] maps)
{
    private readonly Dictionary<Jet, List<JetTerm>> _known = new() { [Jet.None] = [new(Jet.None, graph.One)] };

    public List<JetTerm> Of(Jet physical)
    {
        if (!_known.TryGetValue(physical, out var terms))
        {
            terms = Expand(physical);
            _known[physical] = terms;
        }

        return terms;
    }

    private List<JetTerm> Expand(Jet physical)
    {
        var element = elements[physical.Field];
        if (element.Family == ElementFamily.Real && physical.Derivative.Order > 0)
        {
            return [];
        }

        var map = maps[physical.Side];
        var terms = Piola(physical with { Derivative = default }, element, map);
        for (var axis = 0; axis < element.Dimension; axis++)
        {
            for (var order = 0; order < physical.Derivative[axis]; order++)
            {
                terms = map.PhysicalDerivative(terms, axis);
            }
        }

        return terms;
    }

    // uᵢ = Σⱼ (J⁻¹)ⱼᵢ ûⱼ or Σⱼ Jᵢⱼ ûⱼ / det J. A tensor is mapped row by row.
    private List<JetTerm> Piola(Jet value, Element element, SymbolicCellMap map)
    {
        if (element.Mapping == Mapping.Identity)
        {
            return [new(value, graph.One)];
        }

        var i = value.Component % element.Dimension;
        var rowStart = value.Component - i;
        var terms = new List<JetTerm>();
        for (var j = 0; j < element.Dimension; j++)
        {
            var factor =
                element.Mapping == Mapping.Covariant
                    ? map.Inverse(j, i)
                    : map.Jacobian(i, j) * (graph.One / map.Determinant);
            terms.Add(new JetTerm(value with { Component = rowStart + j }, factor));
        }

        return terms;
    }
}

/// <summary>A jet on the reference cell times a geometric factor.</summary>
internal sealed record JetTerm(Jet Jet, Node Factor);
