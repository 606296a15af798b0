using System.Runtime.CompilerServices;
using FormCompiler.Meshes;

namespace FormCompiler.Output.Pictures;

/// <summary>Reads a field at many points of one cell after another: a single component as it is, and several by their magnitude. Not for several threads.</summary>
internal sealed class CellPolynomial(Mesh mesh, NodalValues field, int first, int count)
{
    private readonly double[] _values = new double[field.Nodes.Length * field.Components];
    private readonly double[] _factors = new double[4 * (field.Degree + 1)];
    private readonly double[] _weights = new double[field.Nodes.Length];
    private CellMap _map;
    private int _cell = -1;

    /// <summary>The least and greatest values at the nodes of all cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Least, double Greatest) Extremes()
    {
        var (least, greatest) = (double.PositiveInfinity, double.NegativeInfinity);
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            field.Read(cell, _values);
            for (var start = first; start < _values.Length; start += field.Components)
            {
                var value = Size(_values.AsSpan(start, count));
                (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
            }
        }

        _cell = -1;
        return (least, greatest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(int cell, Point point)
    {
        if (cell != _cell)
        {
            (_cell, _map) = (cell, mesh.MapOf(cell));
            field.Read(cell, _values);
        }

        Weigh(point);
        Span<double> sums = stackalloc double[9];
        for (var node = 0; node < _weights.Length; node++)
        {
            for (var component = 0; component < count; component++)
            {
                sums[component] += _weights[node] * _values[node * field.Components + first + component];
            }
        }

        return Size(sums[..count]);
    }

    private static double Size(ReadOnlySpan<double> components)
    {
        var sum = 0.0;
        foreach (var component in components)
        {
            sum += component * component;
        }

        return components.Length == 1 ? components[0] : Math.Sqrt(sum);
    }

    // The Lagrange function of the node n is the product over the vertices v of the binomial coefficients (degree λ_v choose n_v).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(Point point)
    {
        var stride = field.Degree + 1;
        for (var vertex = 0; vertex <= mesh.Dimension; vertex++)
        {
            var scaled = field.Degree * Math.Clamp(_map.Barycentric(vertex, point), 0, 1);
            _factors[vertex * stride] = 1;
            for (var k = 1; k < stride; k++)
            {
                _factors[vertex * stride + k] = _factors[vertex * stride + k - 1] * (scaled - k + 1) / k;
            }
        }

        for (var node = 0; node < _weights.Length; node++)
        {
            var (indices, weight) = (field.Nodes[node], 1.0);
            for (var vertex = 0; vertex < indices.Length; vertex++)
            {
                weight *= _factors[vertex * stride + indices[vertex]];
            }

            _weights[node] = weight;
        }
    }
}
