using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FormCompiler.Meshes;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>The fit for elements whose dofs are point values. It uses monomials about the cell's centre, in order of degree.</summary>
internal sealed class NodalPatchFit : PatchFit
{
    // Monomial k is monomial Lower times the coordinate Axis.
    private readonly (int Lower, int Axis)[] _monomials;

    // [enriched dof, monomial].
    private readonly double[] _atNodes;
    private readonly double[] _values;
    private readonly PatchNodes _nodes;

    // ∂Xⱼ/∂xᵢ of each lane's cell: [j, i].
    private readonly Vector<double>[] _inverse = new Vector<double>[9];

    public NodalPatchFit(FunctionSpace space, double[] coefficients, int field, PatchNodes nodes)
        : base(space, coefficients, field)
    {
        var (dimension, monomials) = (Element.Dimension, new List<(int Lower, int Axis)> { (0, 0) });
        for (var lower = 0; monomials.Count < Size; lower++)
        {
            monomials.AddRange(
                Enumerable.Range(monomials[lower].Axis, dimension - monomials[lower].Axis).Select(axis => (lower, axis))
            );
        }

        (_nodes, _monomials, _atNodes, _values) = (nodes, [.. monomials], new double[Size * Size], new double[Size]);
        for (var entry = 0; entry < _atNodes.Length; entry++)
        {
            var (node, (lower, axis)) = (entry / Size, monomials[entry % Size]);
            _atNodes[entry] =
                entry % Size == 0
                    ? 1
                    : _atNodes[node * Size + lower]
                        * (Element.Enriched.InterpolationPoints[node * dimension + axis] - 1.0 / (dimension + 1));
        }
    }

    // The columns of degree one get the offsets from the centre for now.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void WriteRows(int cell, ReadOnlySpan<int> vertices, int lane)
    {
        var (map, dimension, copies, positions, size, row) = (
            Space.Mesh.MapOf(cell),
            Element.Dimension,
            Blocks.Length,
            _nodes.Positions,
            Size,
            0
        );
        Span<double> centre = stackalloc double[3];
        map.Centroid.CopyTo(centre);
        var inverse = MemoryMarshal.Cast<Vector<double>, double>(_inverse.AsSpan());
        for (var j = 0; j < dimension; j++)
        {
            var gradient = map.CentralJacobian.Gradient(j + 1);
            (
                inverse[3 * j * LeastSquares.Lanes + lane],
                inverse[(3 * j + 1) * LeastSquares.Lanes + lane],
                inverse[(3 * j + 2) * LeastSquares.Lanes + lane]
            ) = gradient;
        }

        foreach (var vertex in vertices)
        {
            foreach (var dof in _nodes.Around[vertex])
            {
                if (!IsNew(dof))
                {
                    continue;
                }

                var entries = Fit.Row(row++)[lane..];
                entries[0] = 1;
                for (var axis = 0; axis < dimension; axis++)
                {
                    entries[(1 + axis) * LeastSquares.Lanes] = positions[dof * dimension + axis] - centre[axis];
                }

                for (var copy = 0; copy < copies; copy++)
                {
                    entries[(size + copy) * LeastSquares.Lanes] = Coefficients[_nodes.Copies[dof * copies + copy]];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void CompleteRows()
    {
        var (dimension, monomials, inverse) = (Element.Dimension, _monomials, _inverse);
        for (var row = 0; row < Fit.RowCount; row++)
        {
            var entries = MemoryMarshal.Cast<double, Vector<double>>(Fit.Row(row));
            Vector<double> x = entries[1],
                y = dimension > 1 ? entries[2] : default,
                z = dimension > 2 ? entries[3] : default;
            for (var j = 0; j < dimension; j++)
            {
                entries[1 + j] = inverse[3 * j] * x + inverse[3 * j + 1] * y + inverse[3 * j + 2] * z;
            }

            for (var k = dimension + 1; k < monomials.Length; k++)
            {
                entries[k] = entries[monomials[k].Lower] * entries[1 + monomials[k].Axis];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Read(int cell, int lane, Span<double> lifted)
    {
        var (values, size) = (_values, Size);
        for (var copy = 0; copy < Blocks.Length; copy++)
        {
            for (var k = 0; k < size; k++)
            {
                values[k] = Fit.Coefficient(k, copy, lane);
            }

            for (var node = 0; node < size; node++)
            {
                var sum = 0.0;
                for (var k = 0; k < size; k++)
                {
                    sum += _atNodes[node * size + k] * values[k];
                }

                lifted[copy * size + node] = sum;
            }
        }
    }
}
