using System.Runtime.CompilerServices;
using FormCompiler.Elements;
using FormCompiler.Meshes;

namespace FormCompiler.Spaces;

/// <summary>Sets the dofs of some components of a field from a sampler, through the element's own functionals. Each dof is set once.</summary>
internal sealed class Interpolator
{
    private readonly FunctionSpace _space;
    private readonly Sampler _sampler;
    private readonly double[] _coefficients;
    private readonly bool[] _isSet;
    private readonly Block[] _blocks;
    private readonly Element _element;
    private readonly FunctionalTerm[][] _functionals;
    private readonly int _components;

    // [point, component] on the reference cell, valid where the point's entry in _sampledCell is the cell at hand.
    private readonly double[] _samples;
    private readonly int[] _sampledCell;

    public Interpolator(FunctionSpace space, FieldPart part, Sampler sampler, double[] coefficients, bool[] isSet)
    {
        (_space, _sampler, _coefficients, _isSet) = (space, sampler, coefficients, isSet);
        (_blocks, _element, _components) = (
            space.Element.BlocksOf(part),
            space.Element.Elements[part.Field],
            part.Count
        );
        var functionals = _element.DofFunctionals;
        (_functionals, _samples, _sampledCell) = (
            functionals.Terms,
            new double[functionals.PointCount * part.Count],
            new int[functionals.PointCount]
        );
        Array.Fill(_sampledCell, -1);
    }

    public void SetAll()
    {
        int[] locals = [.. Enumerable.Range(0, _element.DofCount)];
        for (var cell = 0; cell < _space.Mesh.CellCount; cell++)
        {
            Set(cell, locals);
        }
    }

    /// <summary>Sets those of a cell's dofs, numbered within the element, that are not set yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int cell, int[] locals)
    {
        foreach (var block in _blocks)
        {
            var dofs = _space.DofsOf(cell, block);
            var first = block.FirstComponent - _blocks[0].FirstComponent;
            foreach (var local in locals)
            {
                if (_isSet[dofs[local]])
                {
                    continue;
                }

                var sum = 0.0;
                foreach (var term in _functionals[local])
                {
                    sum += term.Weight * Sample(cell, term.Point)[first + term.Component];
                }

                (_coefficients[dofs[local]], _isSet[dofs[local]]) = (sum, true);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<double> Sample(int cell, int point)
    {
        var values = _samples.AsSpan(point * _components, _components);
        if (_sampledCell[point] != cell)
        {
            _sampledCell[point] = cell;
            var (map, dimension, size) = (_space.Mesh.MapOf(cell), _element.Dimension, _element.Basis.ValueSize);
            var reference = _element.InterpolationPoints.AsSpan(point * dimension, dimension);
            _sampler(map, map.ToPhysicalExactly(reference), default, values);
            for (var first = 0; first < _components && !_element.IsNodal; first += size)
            {
                Piola.PullBack(_element.Mapping, map.JacobianAt(reference), values.Slice(first, size));
            }
        }

        return values;
    }
}
