using System.Runtime.CompilerServices;
using FormCompiler.Elements;
using FormCompiler.Meshes;

namespace FormCompiler.Spaces;

/// <summary>
/// Sets the dofs of some components of a field from a sampler, through the element's own functionals. Each dof is set
/// once.
/// </summary>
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

    // The samples are [point, component], pulled back to the reference cell. Each point's are of the cell that
    // _sampledCell names for it.
    private readonly double[] _samples;
    private readonly int[] _sampledCell;

    public Interpolator(FunctionSpace space, FieldPart part, Sampler sampler, double[] coefficients, bool[] isSet)
    {
        _space = space;
        _sampler = sampler;
        _coefficients = coefficients;
        _isSet = isSet;
        _blocks = space.Element.BlocksOf(part);
        _element = space.Element.Elements[part.Field];
        _components = part.Count;
        var functionals = _element.DofFunctionals;
        _functionals = functionals.Terms;
        _samples = new double[functionals.PointCount * part.Count];
        _sampledCell = new int[functionals.PointCount];
        Array.Fill(_sampledCell, -1);
    }

    public void SetAll()
    {
        int[] locals = [.. Enumerable.Range(0, _element.DofCount)];
        var hasField = _space.CellsWith(_blocks[0].Field);
        for (var cell = 0; cell < _space.Mesh.CellCount; cell++)
        {
            if (hasField is null || hasField[cell])
            {
                Set(cell, locals);
            }
        }
    }

    /// <summary>Sets those of a cell's dofs, numbered within the element, that are not set yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int cell, int[] locals)
    {
        foreach (var block in _blocks)
        {
            var dofs = _space.DofsOf(cell, block);
            var firstComponent = block.FirstComponent - _blocks[0].FirstComponent;
            foreach (var local in locals)
            {
                if (_isSet[dofs[local]])
                {
                    continue;
                }

                var sum = 0.0;
                foreach (var term in _functionals[local])
                {
                    sum += term.Weight * Sample(cell, term.Point)[firstComponent + term.Component];
                }

                _coefficients[dofs[local]] = sum;
                _isSet[dofs[local]] = true;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<double> Sample(int cell, int point)
    {
        var values = _samples.AsSpan(point * _components, _components);
        if (_sampledCell[point] == cell)
        {
            return values;
        }

        _sampledCell[point] = cell;
        var map = _space.Mesh.MapOf(cell);
        var reference = _element.InterpolationPoints.AsSpan(point * _element.Dimension, _element.Dimension);
        _sampler(map, map.ToPhysicalExactly(reference), default, values);
        if (!_element.IsNodal)
        {
            var valueSize = _element.Basis.ValueSize;
            for (var first = 0; first < _components; first += valueSize)
            {
                Piola.PullBack(_element.Mapping, map.JacobianAt(reference), values.Slice(first, valueSize));
            }
        }

        return values;
    }
}
