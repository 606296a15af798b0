using System.Runtime.CompilerServices;
using FormCompiler.Contract;
using FormCompiler.Elements;
using FormCompiler.Meshes;

namespace FormCompiler.Spaces;

/// <summary>
/// The traces of basis functions on a facet. A trace is the part that a condition fixes: the whole value of a Lagrange
/// function, the normal part in H(div), and the tangential part in H(curl).
/// </summary>
internal sealed class FacetTraces
{
    // A rule lies on one facet, so the key need not name the facet.
    private readonly Dictionary<(Element, QuadratureRule), double[]> _referenceValues = [];

    /// <summary>The traces at the points of a rule on the facet, as [point, component, facet dof].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] At(BlockFacet facet, QuadratureRule rule)
    {
        var element = facet.Element;
        var referenceValues = ReferenceValues(facet, rule);
        if (element.Mapping == Mapping.Identity)
        {
            // Such an element has one component, so the two layouts agree.
            return referenceValues;
        }

        var dofCount = facet.LocalDofs.Length;
        var valueSize = element.Basis.ValueSize;
        var traces = new double[referenceValues.Length];
        var value = new double[valueSize];
        for (var point = 0; point < rule.Count; point++)
        {
            var jacobian = facet.Map.JacobianAt(rule.Points.AsSpan(point * element.Dimension, element.Dimension));
            var normal = jacobian.Normal(facet.LocalFacet);
            for (var dof = 0; dof < dofCount; dof++)
            {
                referenceValues.AsSpan((point * dofCount + dof) * valueSize, valueSize).CopyTo(value);
                Piola.PushForward(element.Mapping, jacobian, value);
                var alongNormal = 0.0;
                for (var component = 0; component < valueSize; component++)
                {
                    alongNormal += value[component] * normal[component];
                }

                for (var component = 0; component < valueSize; component++)
                {
                    var normalPart = alongNormal * normal[component];
                    traces[(point * valueSize + component) * dofCount + dof] =
                        element.Mapping == Mapping.Contravariant ? normalPart : value[component] - normalPart;
                }
            }
        }

        return traces;
    }

    /// <summary>The integrals over the facet of the products of two traces, as [facet dof, facet dof].</summary>
    public double[] Mass(BlockFacet facet)
    {
        var element = facet.Element;
        var valueSize = element.Basis.ValueSize;
        var facetRule = Quadrature.Simplex(element.Dimension - 1, 2 * element.Basis.Degree);
        var rule = Quadrature.OnFacet(element.Dimension, facet.LocalFacet, facetRule);
        var measure = facet.Measure;

        // Each component counts as a point of its own, so that the sum over points takes the dot product too.
        var weights = new double[rule.Count * valueSize];
        for (var point = 0; point < rule.Count; point++)
        {
            weights.AsSpan(point * valueSize, valueSize).Fill(measure * rule.Weights[point]);
        }

        var traces = At(facet, rule);
        return CellBasis.ReferenceTensor(traces, traces, weights);
    }

    /// <summary>The facet's basis functions on the reference cell, as [point, facet dof, component].</summary>
    private double[] ReferenceValues(BlockFacet facet, QuadratureRule rule)
    {
        var element = facet.Element;
        if (_referenceValues.TryGetValue((element, rule), out var known))
        {
            return known;
        }

        var locals = facet.LocalDofs;
        var valueSize = element.Basis.ValueSize;
        var table = new double[rule.Count * locals.Length * valueSize];
        for (var component = 0; component < valueSize; component++)
        {
            var values = element.Basis.Tabulate(rule.Points, component, default);
            for (var point = 0; point < rule.Count; point++)
            {
                for (var dof = 0; dof < locals.Length; dof++)
                {
                    var entry = (point * locals.Length + dof) * valueSize + component;
                    table[entry] = values[point * element.DofCount + locals[dof]];
                }
            }
        }

        _referenceValues[(element, rule)] = table;
        return table;
    }
}

/// <summary>One block of a mixed element, on one facet of one cell.</summary>
internal sealed record BlockFacet(Block Block, CellMap Map, int LocalFacet)
{
    public Element Element => Block.Element;

    /// <summary>The dofs that have a trace on the facet, numbered within the element.</summary>
    public int[] LocalDofs => Element.FacetDofs(LocalFacet);

    public double Measure => Map.RoughFacetMeasure(LocalFacet);
}
