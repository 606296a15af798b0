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
    private readonly List<(int[] Rows, double[] Mass)> _facets = [];
    private readonly Dictionary<(Element, QuadratureRule), double[][]> _tables = [];
    private readonly HashSet<(int Side, int Block)> _claimed = [];

    private BoundaryDefect(FunctionSpace space) => _space = space;

    /// <summary>Coefficients in the space, zero off the fixed dofs; or null if the conditions hold exactly.</summary>
    public static double[]? Of(FunctionSpace space, double[] coefficients, IReadOnlyList<EssentialCondition> conditions)
    {
        var defect = new BoundaryDefect(space);
        for (var i = conditions.Count - 1; i >= 0; i--)
        {
            defect.Add(conditions[i], coefficients);
        }

        return defect._moments.TrueForAll(moment => moment == 0) ? null : defect.Project();
    }

    private void Add(EssentialCondition condition, double[] coefficients)
    {
        var (mesh, element, sides) = (_space.Mesh, _space.Element.Elements[condition.Part.Field], condition.Sides(_space.Mesh).ToList());
        var (sampler, blocks, corners) = (condition.Value.On(mesh, condition.Name), _space.Element.BlocksOf(condition.Part), mesh.Dimension + 1);
        var sampling = new Sampling(mesh.Dimension - 1, 2 * element.Basis.Degree + 2, sides.Sum(side => new CellGeometry(mesh, side / corners).FacetMeasure(side % corners)));
        foreach (var side in sides)
        {
            var (cell, facet) = Math.DivRem(side, corners);
            var geometry = new CellGeometry(mesh, cell);
            var fine = Quadrature.OnFacet(mesh.Dimension, facet, sampling.RuleFor(geometry.FacetMeasure(facet), isRough: false, condition.Value.IsConstant ? 1 : int.MaxValue));
            var data = Sample(sampler, cell, geometry, fine, condition.Part.Count);
            foreach (var block in blocks.Where(block => _claimed.Add((side, block.Index))))
            {
                AddFacet(new Facet(cell, facet, geometry, block), fine, data, block.FirstComponent - blocks[0].FirstComponent, coefficients);
            }
        }
    }

    // [point, component]. On a curved boundary the data is read where the true boundary is.
    private double[] Sample(Sampler sampler, int cell, CellGeometry geometry, QuadratureRule rule, int components)
    {
        var (values, dimension, bend) = (new double[rule.Count * components], _space.Mesh.Dimension, Bend.Of(_space.Mesh, cell));
        for (var point = 0; point < rule.Count; point++)
        {
            var reference = rule.Points.AsSpan(point * dimension, dimension);
            var position = geometry.ToPhysical(reference);
            sampler(cell, geometry, bend?.Moved(position, reference) ?? position, default, values.AsSpan(point * components, components));
        }

        return values;
    }

    private void AddFacet(Facet facet, QuadratureRule rule, double[] data, int first, double[] coefficients)
    {
        var (element, size) = (facet.Block.Element, facet.Block.Element.Basis.ValueSize);
        var dofs = Array.ConvertAll(element.FacetDofs(facet.Local), local => _space.DofsOf(facet.Cell, facet.Block)[local]);
        var rows = Array.ConvertAll(dofs, RowOf);
        var (traces, measure) = (Traces(facet, rule), facet.Geometry.FacetMeasure(facet.Local));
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

        var exact = Quadrature.OnFacet(element.Dimension, facet.Local, Quadrature.Simplex(element.Dimension - 1, 2 * element.Basis.Degree));
        var table = Traces(facet, exact);
        _facets.Add((rows, Contract.CellBasis.ReferenceTensor(table, table, [.. exact.Weights.SelectMany(weight => Enumerable.Repeat(measure * weight, size))])));
    }

    // [point, component, facet dof]: the part of each basis function that a condition fixes, which in H(div) is normal and in H(curl) tangential.
    private double[] Traces(Facet facet, QuadratureRule rule)
    {
        var (element, locals, size) = (facet.Block.Element, facet.Block.Element.FacetDofs(facet.Local), facet.Block.Element.Basis.ValueSize);
        if (!_tables.TryGetValue((element, rule), out var tables))
        {
            _tables[(element, rule)] = tables = [.. Enumerable.Range(0, size).Select(component => element.Basis.Tabulate(rule.Points, component, default))];
        }

        var (traces, value, normal) = (new double[rule.Count * size * locals.Length], new double[size], facet.Geometry.Normal(facet.Local));
        for (var point = 0; point < rule.Count; point++)
        {
            for (var i = 0; i < locals.Length; i++)
            {
                var along = 0.0;
                for (var component = 0; component < size; component++)
                {
                    value[component] = tables[component][point * element.DofCount + locals[i]];
                }

                Piola.PushForward(element.Mapping, facet.Geometry, value);
                for (var component = 0; component < size; component++)
                {
                    along += value[component] * normal[component];
                }

                for (var component = 0; component < size; component++)
                {
                    traces[(point * size + component) * locals.Length + i] = element.Mapping switch
                    {
                        Mapping.Contravariant => along * normal[component],
                        Mapping.Covariant => value[component] - along * normal[component],
                        _ => value[component],
                    };
                }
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
        var (solution, coefficients) = (MassSystem.Solve(_facets, [.. _moments]), new double[_space.DofCount]);
        foreach (var (dof, row) in _rows)
        {
            coefficients[dof] = solution[row];
        }

        return coefficients;
    }

    private sealed record Facet(int Cell, int Local, CellGeometry Geometry, Block Block);
}
