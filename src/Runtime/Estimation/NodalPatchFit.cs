using System.Runtime.CompilerServices;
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

    public NodalPatchFit(FunctionSpace space, double[] coefficients, int field)
        : base(space, coefficients, field)
    {
        var (dimension, monomials) = (Element.Dimension, new List<(int Lower, int Axis)> { (0, 0) });
        for (var lower = 0; monomials.Count < Size; lower++)
        {
            monomials.AddRange(Enumerable.Range(monomials[lower].Axis, dimension - monomials[lower].Axis).Select(axis => (lower, axis)));
        }

        (_monomials, _atNodes, _values) = ([.. monomials], new double[Size * Size], new double[Size]);
        for (var node = 0; node < Size; node++)
        {
            Monomials(Element.Enriched.InterpolationPoints.AsSpan(node * dimension, dimension), _atNodes.AsSpan(node * Size), 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void WriteRows(int cell, List<int> patch, int lane)
    {
        var (mesh, dimension, lanes, row) = (Space.Mesh, Element.Dimension, LeastSquares.Lanes, 0);
        var (geometry, coordinates, nodes, count, cellDofs) = (new CellGeometry(mesh, cell), mesh.Coordinates, Element.InterpolationPoints, Element.DofCount, Space.CellDofs);
        var (origin, stride, start) = (mesh.Cells[cell * (dimension + 1)] * dimension, Space.Element.DofCount, Blocks[0].Start);
        Span<double> reference = stackalloc double[3];
        foreach (var other in patch)
        {
            for (var local = 0; local < count; local++)
            {
                if (!IsNew(cellDofs[other * stride + start + local]))
                {
                    continue;
                }

                reference.Clear();
                var corners = mesh.Cells.AsSpan(other * (dimension + 1), dimension + 1);
                for (var axis = 0; axis < dimension; axis++)
                {
                    var corner = coordinates[corners[0] * dimension + axis];
                    var offset = corner - coordinates[origin + axis];
                    for (var j = 0; j < dimension; j++)
                    {
                        offset += nodes[local * dimension + j] * (coordinates[corners[j + 1] * dimension + axis] - corner);
                    }

                    for (var j = 0; j < dimension; j++)
                    {
                        reference[j] += geometry.Inverse(j, axis) * offset;
                    }
                }

                var entries = Fit.Row(row++)[lane..];
                Monomials(reference, entries, lanes);
                for (var copy = 0; copy < Blocks.Length; copy++)
                {
                    entries[(Size + copy) * lanes] = Coefficients[cellDofs[other * stride + start + copy * count + local]];
                }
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Monomials(ReadOnlySpan<double> reference, Span<double> values, int stride)
    {
        var (monomials, centre) = (_monomials, 1.0 / (Element.Dimension + 1));
        values[0] = 1;
        for (var k = 1; k < monomials.Length; k++)
        {
            values[k * stride] = values[monomials[k].Lower * stride] * (reference[monomials[k].Axis] - centre);
        }
    }
}
