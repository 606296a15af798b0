using System.Runtime.CompilerServices;
using FormCompiler.Elements;
using FormCompiler.Meshes;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>
/// The fit for H(div) and H(curl) elements: each patch cell's own functionals are applied to the enriched basis, extended from the
/// central cell. What is fitted is the change from that cell's polynomial, so whatever the fit leaves out stays as it was.
/// </summary>
internal sealed class MomentPatchFit : PatchFit
{
    private readonly DofFunctionals _functionals;
    private readonly double[] _embedding;

    // [point][component, function], pulled back to the patch cell at hand.
    private readonly double[][] _samples;
    private readonly bool[] _isSampled;
    private readonly double[] _point = new double[3];
    private readonly double[] _row,
        _own;

    public MomentPatchFit(FunctionSpace space, double[] coefficients, int field)
        : base(space, coefficients, field)
    {
        (_functionals, _embedding, _row, _own) = (
            Element.DofFunctionals,
            Element.Enriched.InterpolationFrom(Element),
            new double[Size],
            new double[Blocks.Length * Size]
        );
        (_samples, _isSampled) = (
            [.. Enumerable.Range(0, _functionals.PointCount).Select(_ => new double[Element.Dimension * Size])],
            new bool[_functionals.PointCount]
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void WriteRows(int cell, ReadOnlySpan<int> vertices, int lane)
    {
        var (map, row) = (Space.Mesh.MapOf(cell), 0);
        Embed(cell, _own);
        foreach (
            var other in vertices
                .ToArray()
                .SelectMany(vertex => Space.Mesh.Topology.VertexCells[vertex].ToArray())
                .Distinct()
        )
        {
            var otherGeometry = Space.Mesh.MapOf(other);
            Array.Clear(_isSampled);
            for (var local = 0; local < Element.DofCount; local++)
            {
                if (!IsNew(Space.DofsOf(other, Blocks[0])[local]))
                {
                    continue;
                }

                Array.Clear(_row);
                foreach (var term in _functionals.Terms[local])
                {
                    DenseMatrix.AddScaled(
                        _row,
                        0,
                        term.Weight,
                        Sample(term.Point, map, otherGeometry),
                        term.Component * Size,
                        Size
                    );
                }

                var entries = Fit.Row(row++)[lane..];
                for (var copy = 0; copy < Blocks.Length; copy++)
                {
                    var change = Coefficients[Space.DofsOf(other, Blocks[copy])[local]];
                    for (var j = 0; j < Size; j++)
                    {
                        entries[j * LeastSquares.Lanes] = _row[j];
                        change -= _row[j] * _own[copy * Size + j];
                    }

                    entries[(Size + copy) * LeastSquares.Lanes] = change;
                }
            }
        }
    }

    protected override void Read(int cell, int lane, Span<double> lifted)
    {
        Embed(cell, lifted);
        for (var entry = 0; entry < lifted.Length; entry++)
        {
            lifted[entry] += Fit.Coefficient(entry % Size, entry / Size, lane);
        }
    }

    private void Embed(int cell, Span<double> values)
    {
        for (var entry = 0; entry < values.Length; entry++)
        {
            var dofs = Space.DofsOf(cell, Blocks[entry / Size]);
            values[entry] = 0;
            for (var j = 0; j < dofs.Length; j++)
            {
                values[entry] += _embedding[entry % Size * dofs.Length + j] * Coefficients[dofs[j]];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Sample(int point, in CellMap centre, in CellMap other)
    {
        var (values, dimension) = (_samples[point], Element.Dimension);
        if (_isSampled[point])
        {
            return values;
        }

        _isSampled[point] = true;
        centre.ToReference(
            other.ToPhysical(Element.InterpolationPoints.AsSpan(point * dimension, dimension)),
            _point.AsSpan(0, dimension)
        );
        Element.Enriched.Basis.Evaluate(_point, default, values);
        Span<double> value = stackalloc double[dimension];
        for (var function = 0; function < Size; function++)
        {
            for (var axis = 0; axis < dimension; axis++)
            {
                value[axis] = values[axis * Size + function];
            }

            Piola.PushForward(Element.Mapping, centre.CentralJacobian, value);
            Piola.PullBack(Element.Mapping, other.CentralJacobian, value);
            for (var axis = 0; axis < dimension; axis++)
            {
                values[axis * Size + function] = value[axis];
            }
        }

        return values;
    }
}
