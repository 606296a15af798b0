using System.Runtime.CompilerServices;
using FormCompiler.Elements;
using FormCompiler.Meshes;

namespace FormCompiler.Spaces;

/// <summary>
/// What a function misses of its essential conditions: g − u_h, projected in L² over the fixed facets onto a space's traces.
/// Unlike an interpolant, the projection sees data that is rough or that vanishes at the nodes.
/// </summary>
internal sealed class BoundaryDefect
{
    private readonly FunctionSpace _space;
    private readonly Dictionary<int, int> _rows = [];
    private readonly List<double> _moments = [];
    private readonly List<(int[] Rows, Facet Facet)> _facets = [];
    private readonly Dictionary<(Element, QuadratureRule), double[]> _tables = [];
    private readonly HashSet<(int Side, int Block)> _claimed = [];

    private BoundaryDefect(FunctionSpace space) => _space = space;

    /// <summary>Coefficients in the enriched space, zero off the fixed dofs; or null if the conditions hold exactly.</summary>
    public static double[]? Of(FunctionSpace space, double[] u, FixedDofs fixedDofs, FunctionSpace enriched)
    {
        var conditions = fixedDofs.Conditions;
        if (conditions.All(condition => condition.Value.IsZero))
        {
            return null;
        }

        var (defect, coefficients) = (new BoundaryDefect(enriched), DegreeChange.Interpolate(space, u, enriched));
        for (var i = conditions.Count - 1; i >= 0; i--)
        {
            defect.Add(conditions[i], coefficients);
        }

        return defect._moments.TrueForAll(moment => moment == 0) ? null : defect.Project();
    }

    private void Add(EssentialCondition condition, double[] coefficients)
    {
        var (mesh, element, sides) = (
            _space.Mesh,
            _space.Element.Elements[condition.Part.Field],
            condition.Sides(_space.Mesh).ToList()
        );
        var (sampler, blocks, corners) = (
            condition.Value.On(mesh, condition.Name),
            _space.Element.BlocksOf(condition.Part),
            mesh.Dimension + 1
        );
        var sampling = new Sampling(
            mesh.Dimension - 1,
            2 * element.Basis.Degree + 1,
            sides.Select(side => mesh.MapOf(side / corners).FacetMeasure(side % corners))
        );
        foreach (var side in sides)
        {
            var (cell, facet) = Math.DivRem(side, corners);
            var map = mesh.MapOf(cell);
            var fine = Quadrature.OnFacet(
                mesh.Dimension,
                facet,
                condition.Value.IsConstant
                    ? Quadrature.Simplex(mesh.Dimension - 1, 2 * element.Basis.Degree)
                    : sampling.RuleFor(map.FacetMeasure(facet), isRough: true)
            );
            var data = Sample(sampler, map, fine, condition.Part.Count);
            foreach (var block in blocks.Where(block => _claimed.Add((side, block.Index))))
            {
                AddFacet(
                    new Facet(cell, facet, map, block),
                    fine,
                    data,
                    block.FirstComponent - blocks[0].FirstComponent,
                    coefficients
                );
            }
        }
    }

    // [point, component]. On a curved boundary the data is read where the true boundary is.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Sample(Sampler sampler, in CellMap map, QuadratureRule rule, int components)
    {
        var (values, dimension) = (new double[rule.Count * components], _space.Mesh.Dimension);
        for (var point = 0; point < rule.Count; point++)
        {
            var reference = rule.Points.AsSpan(point * dimension, dimension);
            var position = map.ToPhysicalExactly(reference);
            sampler(map, map.TowardShapes(position, reference), default, values.AsSpan(point * components, components));
        }

        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFacet(Facet facet, QuadratureRule rule, double[] data, int first, double[] coefficients)
    {
        var (element, size) = (facet.Block.Element, facet.Block.Element.Basis.ValueSize);
        var dofs = Array.ConvertAll(element.FacetDofs(facet.Local), local =>
            _space.DofsOf(facet.Cell, facet.Block)[local]
        );
        var rows = Array.ConvertAll(dofs, RowOf);
        var (traces, measure) = (Traces(facet, rule), facet.Map.FacetMeasure(facet.Local));
        for (var entry = 0; entry < rule.Count * size; entry++)
        {
            var (point, trace) = (entry / size, entry * dofs.Length);
            var defect = data[point * (data.Length / rule.Count) + first + entry % size];
            var magnitude = Math.Abs(defect);
            for (var i = 0; i < dofs.Length; i++)
            {
                defect -= coefficients[dofs[i]] * traces[trace + i];
                magnitude += Math.Abs(coefficients[dofs[i]] * traces[trace + i]);
            }

            for (var i = 0; i < dofs.Length && Math.Abs(defect) > 1e-14 * magnitude; i++)
            {
                _moments[rows[i]] += measure * rule.Weights[point] * defect * traces[trace + i];
            }
        }

        _facets.Add((rows, facet));
    }

    private double[] Mass(Facet facet)
    {
        var (element, measure) = (facet.Block.Element, facet.Map.FacetMeasure(facet.Local));
        var rule = Quadrature.OnFacet(
            element.Dimension,
            facet.Local,
            Quadrature.Simplex(element.Dimension - 1, 2 * element.Basis.Degree)
        );
        var (traces, weights) = (Traces(facet, rule), new double[rule.Count * element.Basis.ValueSize]);
        for (var entry = 0; entry < weights.Length; entry++)
        {
            weights[entry] = measure * rule.Weights[entry / element.Basis.ValueSize];
        }

        return Contract.CellBasis.ReferenceTensor(traces, traces, weights);
    }

    // [point, facet dof, component] on the reference cell. A rule lies on one facet, so it settles which dofs those are.
    private double[] ReferenceTraces(Element element, int facet, QuadratureRule rule)
    {
        if (!_tables.TryGetValue((element, rule), out var table))
        {
            var (locals, size) = (element.FacetDofs(facet), element.Basis.ValueSize);
            _tables[(element, rule)] = table = new double[rule.Count * locals.Length * size];
            for (var component = 0; component < size; component++)
            {
                var values = element.Basis.Tabulate(rule.Points, component, default);
                for (var entry = 0; entry < rule.Count * locals.Length; entry++)
                {
                    table[entry * size + component] = values[
                        entry / locals.Length * element.DofCount + locals[entry % locals.Length]
                    ];
                }
            }
        }

        return table;
    }

    // [point, component, facet dof]: the part of each basis function that a condition fixes, which in H(div) is normal and in H(curl) tangential.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Traces(Facet facet, QuadratureRule rule)
    {
        var (element, table) = (facet.Block.Element, ReferenceTraces(facet.Block.Element, facet.Local, rule));
        if (element.Mapping == Mapping.Identity)
        {
            return table;
        }

        var (count, size, traces) = (
            element.FacetDofs(facet.Local).Length,
            element.Basis.ValueSize,
            new double[table.Length]
        );
        var value = new double[size];
        for (var entry = 0; entry < rule.Count * count; entry++)
        {
            table.AsSpan(entry * size, size).CopyTo(value);
            var jacobian = facet.Map.JacobianAt(
                rule.Points.AsSpan(entry / count * element.Dimension, element.Dimension)
            );
            var normal = jacobian.Normal(facet.Local);
            Piola.PushForward(element.Mapping, jacobian, value);
            var along = 0.0;
            for (var component = 0; component < size; component++)
            {
                along += value[component] * normal[component];
            }

            for (var component = 0; component < size; component++)
            {
                var across = along * normal[component];
                traces[(entry / count * size + component) * count + entry % count] =
                    element.Mapping == Mapping.Contravariant ? across : value[component] - across;
            }
        }

        return traces;
    }

    private int RowOf(int dof)
    {
        if (_rows.TryAdd(dof, _rows.Count))
        {
            _moments.Add(0);
        }

        return _rows[dof];
    }

    private double[] Project()
    {
        var (solution, coefficients) = (
            MassSystem.Solve(_facets.ConvertAll(entry => (entry.Rows, Mass(entry.Facet))), [.. _moments]),
            new double[_space.DofCount]
        );
        foreach (var (dof, row) in _rows)
        {
            coefficients[dof] = solution[row];
        }

        return coefficients;
    }

    private sealed record Facet(int Cell, int Local, CellMap Map, Block Block);
}
