using System.Runtime.CompilerServices;
using FormCompiler.Elements;
using FormCompiler.Meshes;
using FormCompiler.Spaces;

namespace FormCompiler.Output;

/// <summary>One field of a function at the <see cref="LagrangeNodes"/> of each cell. From the degree of its basis upward, they describe it exactly.</summary>
internal sealed class NodalValues
{
    private readonly DiscreteFunction _function;
    private readonly Element _element;
    private readonly Block[] _blocks;

    // [node, axis].
    private readonly double[] _points;

    // [component][node, basis function].
    private readonly double[][] _tables;

    public NodalValues(DiscreteFunction function, int field, int degree)
    {
        var mixed = function.Space.Element;
        (_function, _element, Degree, Components) = (
            function,
            mixed.Elements[field],
            degree,
            mixed.ComponentCount(field)
        );
        (_blocks, Nodes) = (
            mixed.BlocksOf(new FieldPart(field, 0, Components)),
            LagrangeNodes.Of(mixed.Dimension, degree)
        );
        _points = LagrangeNodes.Points(Nodes, degree);
        _tables =
        [
            .. Enumerable
                .Range(0, _element.Basis.ValueSize)
                .Select(component => _element.Basis.Tabulate(_points, component, default)),
        ];
    }

    public int Degree { get; }

    public int Components { get; }

    public int[][] Nodes { get; }

    /// <summary>Writes [node, component].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int cell, Span<double> values)
    {
        var map = _element.IsNodal ? default : _function.Mesh.MapOf(cell);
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
                    Piola.PushForward(
                        _element.Mapping,
                        map.JacobianAt(_points.AsSpan(node * _element.Dimension, _element.Dimension)),
                        value
                    );
                }
            }
        }
    }
}
