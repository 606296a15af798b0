using System.Runtime.CompilerServices;
using FormCompiler.Elements;
using FormCompiler.Meshes;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>
/// The fit for H(div) and H(curl) elements: each patch cell's own functionals are applied to the enriched basis,
/// extended from the central cell. What is fitted is the change from that cell's polynomial, so whatever the fit leaves
/// out stays as it was.
/// </summary>
internal sealed class MomentPatchFit : PatchFit
{
    private readonly DofFunctionals _functionals;

    // The element's functions in the enriched basis: [enriched dof, dof].
    private readonly double[] _embedding;

    // The central cell's own polynomial in the enriched basis: [copy, dof].
    private readonly double[] _central;

    // The central cell's enriched basis, pulled back to the patch cell at hand: [point][component, function].
    private readonly double[][] _samples;
    private readonly bool[] _isSampled;

    // Room for one functional of each basis function, and for a reference point.
    private readonly double[] _row;
    private readonly double[] _point = new double[3];

    public MomentPatchFit(FunctionSpace space, double[] coefficients, int field)
        : base(space, coefficients, field)
    {
        _functionals = Element.DofFunctionals;
        _embedding = Element.Enriched.InterpolationFrom(Element);
        _central = new double[Blocks.Length * Size];
        _isSampled = new bool[_functionals.PointCount];
        _samples = Array.ConvertAll(_isSampled, _ => new double[Element.Dimension * Size]);
        _row = new double[Size];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void WriteRows(int cell, ReadOnlySpan<int> vertices, int lane)
    {
        var centre = Space.Mesh.MapOf(cell);
        Embed(cell, _central);
        var row = 0;
        foreach (var other in CellsAround(vertices))
        {
            var map = Space.Mesh.MapOf(other);
            Array.Clear(_isSampled);
            for (var local = 0; local < Element.DofCount; local++)
            {
                if (IsNew(Space.DofsOf(other, Blocks[0])[local]))
                {
                    WriteRow(centre, map, local, Fit.Row(row)[lane..]);
                    row++;
                }
            }
        }
    }

    protected override void Read(int cell, int lane, Span<double> lifted)
    {
        Embed(cell, lifted);
        for (var copy = 0; copy < Blocks.Length; copy++)
        {
            for (var dof = 0; dof < Size; dof++)
            {
                lifted[copy * Size + dof] += Fit.Coefficient(dof, copy, lane);
            }
        }
    }

    private IEnumerable<int> CellsAround(ReadOnlySpan<int> vertices)
    {
        var cells = new List<int>();
        foreach (var vertex in vertices)
        {
            cells.AddRange(Space.Mesh.Topology.VertexCells[vertex]);
        }

        return cells.Distinct();
    }

    /// <summary>The row for one dof of a patch cell. Its entries are one lane apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteRow(in CellMap centre, in CellMap other, int local, Span<double> entries)
    {
        Array.Clear(_row);
        foreach (var term in _functionals.Terms[local])
        {
            var sample = Sample(term.Point, centre, other);
            DenseMatrix.AddScaled(_row, 0, term.Weight, sample, term.Component * Size, Size);
        }

        for (var j = 0; j < Size; j++)
        {
            entries[j * LeastSquares.Lanes] = _row[j];
        }

        for (var copy = 0; copy < Blocks.Length; copy++)
        {
            var change = Coefficients[Space.DofsOf(other.Cell, Blocks[copy])[local]];
            for (var j = 0; j < Size; j++)
            {
                change -= _row[j] * _central[copy * Size + j];
            }

            entries[(Size + copy) * LeastSquares.Lanes] = change;
        }
    }

    /// <summary>Writes a cell's own polynomial in the enriched basis: [copy, dof].</summary>
    private void Embed(int cell, Span<double> values)
    {
        for (var copy = 0; copy < Blocks.Length; copy++)
        {
            var dofs = Space.DofsOf(cell, Blocks[copy]);
            for (var i = 0; i < Size; i++)
            {
                var sum = 0.0;
                for (var j = 0; j < dofs.Length; j++)
                {
                    sum += _embedding[i * dofs.Length + j] * Coefficients[dofs[j]];
                }

                values[copy * Size + i] = sum;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Sample(int point, in CellMap centre, in CellMap other)
    {
        var values = _samples[point];
        if (_isSampled[point])
        {
            return values;
        }

        _isSampled[point] = true;
        var dimension = Element.Dimension;
        var inOther = Element.InterpolationPoints.AsSpan(point * dimension, dimension);
        var inCentre = _point.AsSpan(0, dimension);
        centre.ToReference(other.ToPhysical(inOther), inCentre);
        Element.Enriched.Basis.Evaluate(_point, default, values);
        var ofCentre = centre.JacobianAt(inCentre);
        var ofOther = other.JacobianAt(inOther);
        Span<double> value = stackalloc double[dimension];
        for (var function = 0; function < Size; function++)
        {
            for (var axis = 0; axis < dimension; axis++)
            {
                value[axis] = values[axis * Size + function];
            }

            Piola.PushForward(Element.Mapping, ofCentre, value);
            Piola.PullBack(Element.Mapping, ofOther, value);
            for (var axis = 0; axis < dimension; axis++)
            {
                values[axis * Size + function] = value[axis];
            }
        }

        return values;
    }
}
