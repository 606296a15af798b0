using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FormCompiler.Meshes;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>
/// The fit for elements whose dofs are point values. It uses monomials about the cell's centre, in order of degree.
/// </summary>
internal sealed class NodalPatchFit : PatchFit
{
    private readonly PatchNodes _nodes;
    private readonly Monomial[] _monomials;

    // The monomials at the enriched element's nodes: [node, monomial].
    private readonly double[] _atNodes;

    // Room for one copy's coefficients of the monomials.
    private readonly double[] _fitted;

    // ∂Xⱼ/∂xᵢ of each lane's cell: [j, i], with three entries to a row in any dimension.
    private readonly Vector<double>[] _inverseJacobian = new Vector<double>[9];

    public NodalPatchFit(FunctionSpace space, double[] coefficients, int field, PatchNodes nodes)
        : base(space, coefficients, field)
    {
        _nodes = nodes;
        _monomials = ListMonomials(Element.Dimension, Size);
        _atNodes = TabulateMonomials(Element.Enriched.InterpolationPoints);
        _fitted = new double[Size];
    }

    /// <summary>
    /// Writes the constant, the right sides and, for now, physical offsets in the columns of degree one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void WriteRows(int cell, ReadOnlySpan<int> vertices, int lane)
    {
        var dimension = Element.Dimension;
        var map = Space.Mesh.MapOf(cell);
        var jacobian = map.CentralJacobian;
        var inverse = MemoryMarshal.Cast<Vector<double>, double>(_inverseJacobian.AsSpan())[lane..];
        for (var j = 0; j < dimension; j++)
        {
            var gradient = jacobian.Gradient(j + 1);
            inverse[3 * j * LeastSquares.Lanes] = gradient.X;
            inverse[(3 * j + 1) * LeastSquares.Lanes] = gradient.Y;
            inverse[(3 * j + 2) * LeastSquares.Lanes] = gradient.Z;
        }

        Span<double> centre = stackalloc double[3];
        map.Centroid.CopyTo(centre);
        var positions = _nodes.Positions;
        var copies = Blocks.Length;
        var size = Size;
        var row = 0;
        foreach (var vertex in vertices)
        {
            foreach (var node in _nodes.Around[vertex])
            {
                if (!IsNew(node))
                {
                    continue;
                }

                var entries = Fit.Row(row)[lane..];
                row++;
                entries[0] = 1;
                for (var axis = 0; axis < dimension; axis++)
                {
                    entries[(1 + axis) * LeastSquares.Lanes] = positions[node * dimension + axis] - centre[axis];
                }

                for (var copy = 0; copy < copies; copy++)
                {
                    entries[(size + copy) * LeastSquares.Lanes] = Coefficients[_nodes.Copies[node * copies + copy]];
                }
            }
        }
    }

    /// <summary>Turns the offsets into reference coordinates, and multiplies those to the higher monomials.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void CompleteRows()
    {
        var dimension = Element.Dimension;
        var monomials = _monomials;
        var inverse = _inverseJacobian;
        for (var row = 0; row < Fit.RowCount; row++)
        {
            var entries = MemoryMarshal.Cast<double, Vector<double>>(Fit.Row(row));
            var x = entries[1];
            var y = dimension > 1 ? entries[2] : default;
            var z = dimension > 2 ? entries[3] : default;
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
        var fitted = _fitted;
        var size = Size;
        var atNodes = Space.Mesh.IsCurved(cell) ? TabulateMonomials(NodesAsFitted(cell)) : _atNodes;
        for (var copy = 0; copy < Blocks.Length; copy++)
        {
            for (var k = 0; k < size; k++)
            {
                fitted[k] = Fit.Coefficient(k, copy, lane);
            }

            for (var node = 0; node < size; node++)
            {
                var sum = 0.0;
                for (var k = 0; k < size; k++)
                {
                    sum += atNodes[node * size + k] * fitted[k];
                }

                lifted[copy * size + node] = sum;
            }
        }
    }

    // Multiplying each monomial only by its own last axis and the later ones lists none twice.
    private static Monomial[] ListMonomials(int dimension, int count)
    {
        List<Monomial> monomials = [new Monomial(Lower: 0, Axis: 0)];
        for (var lower = 0; monomials.Count < count; lower++)
        {
            for (var axis = monomials[lower].Axis; axis < dimension; axis++)
            {
                monomials.Add(new Monomial(lower, axis));
            }
        }

        return [.. monomials];
    }

    /// <summary>
    /// A curved cell's enriched nodes in the coordinates of the fit, which are those of its tangent map at the
    /// centroid.
    /// </summary>
    private double[] NodesAsFitted(int cell)
    {
        var dimension = Element.Dimension;
        var map = Space.Mesh.MapOf(cell);
        var jacobian = map.CentralJacobian;
        var centroid = map.Centroid;
        var points = new double[Size * dimension];
        for (var node = 0; node < Size; node++)
        {
            var offset =
                map.ToPhysical(Element.Enriched.InterpolationPoints.AsSpan(node * dimension, dimension)) - centroid;
            for (var axis = 0; axis < dimension; axis++)
            {
                points[node * dimension + axis] = 1.0 / (dimension + 1) + jacobian.Gradient(axis + 1).Dot(offset);
            }
        }

        return points;
    }

    private double[] TabulateMonomials(double[] points)
    {
        var dimension = Element.Dimension;
        var centre = 1.0 / (dimension + 1);
        var table = new double[Size * Size];
        for (var node = 0; node < Size; node++)
        {
            var point = points.AsSpan(node * dimension, dimension);
            var values = table.AsSpan(node * Size, Size);
            values[0] = 1;
            for (var k = 1; k < Size; k++)
            {
                values[k] = values[_monomials[k].Lower] * (point[_monomials[k].Axis] - centre);
            }
        }

        return table;
    }

    /// <summary>An earlier monomial of the list times one coordinate. The first of the list is the constant.</summary>
    private readonly record struct Monomial(int Lower, int Axis);
}
