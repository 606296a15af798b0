using System.Runtime.CompilerServices;
using FormCompiler.Elements;
using FormCompiler.Meshes;
using FormCompiler.Spaces;

namespace FormCompiler.Output;

/// <summary>
/// Evaluates one field of a function at the <see cref="LagrangeNodes"/> of each cell. Nodes of at least the degree of
/// its basis describe the field exactly.
/// </summary>
internal sealed class NodalValues : INodalValues
{
    private readonly DiscreteFunction _function;
    private readonly Element _element;
    private readonly Block[] _blocks;

    // The nodes on the reference cell, as [node, axis].
    private readonly double[] _points;

    // The element's basis at the nodes, as [component][node, basis function].
    private readonly double[][] _tables;

    public NodalValues(DiscreteFunction function, int field, int degree)
    {
        var mixed = function.Space.Element;
        Degree = degree;
        Components = mixed.ComponentCount(field);
        Nodes = LagrangeNodes.Of(mixed.Dimension, degree);
        _function = function;
        _element = mixed.Elements[field];
        _blocks = mixed.BlocksOf(new FieldPart(field, 0, Components));
        _points = LagrangeNodes.Points(Nodes, degree);
        _tables = new double[_element.Basis.ValueSize][];
        for (var component = 0; component < _tables.Length; component++)
        {
            _tables[component] = _element.Basis.Tabulate(_points, component, default);
        }
    }

    public int Degree { get; }

    public int Components { get; }

    public int RowLength => _element.Dimension;

    public int[][] Nodes { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int cell, Span<double> values)
    {
        if (_function.Space.CellsWith(_blocks[0].Field)?[cell] == false)
        {
            values.Clear();
            return;
        }
        var map = _element.IsNodal ? default : _function.Space.Mesh.MapOf(cell);
        var coefficients = _function.Coefficients;
        foreach (var block in _blocks)
        {
            var dofs = _function.Space.DofsOf(cell, block);
            for (var node = 0; node < Nodes.Length; node++)
            {
                var value = values.Slice(node * Components + block.FirstComponent, _tables.Length);
                for (var component = 0; component < value.Length; component++)
                {
                    var row = _tables[component].AsSpan(node * dofs.Length, dofs.Length);
                    var sum = 0.0;
                    for (var i = 0; i < row.Length; i++)
                    {
                        sum += row[i] * coefficients[dofs[i]];
                    }

                    value[component] = sum;
                }

                if (!_element.IsNodal)
                {
                    var point = _points.AsSpan(node * _element.Dimension, _element.Dimension);
                    Piola.PushForward(_element.Mapping, map.JacobianAt(point), value);
                }
            }
        }
    }
}
