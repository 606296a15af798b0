using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.LinearSolvers;
using FormCompiler.Processes;

namespace FormCompiler.Distributed;

/// <summary>The sum of the ranks' matrices, as the checks on PETSc's answers see it.</summary>
internal sealed class SummedMatrix
{
    private readonly Communicator _communicator;

    /// <exception cref="SingularMatrixException">A row is zero.</exception>
    public SummedMatrix(SparseMatrix share, int[] fields, int fieldCount, Communicator communicator)
    {
        (Share, Fields, FieldCount, _communicator) = (share, fields, fieldCount, communicator);
        (Diagonal, var couplings) = DiagonalAndCouplings();
        IsCoupled = Array.ConvertAll(couplings, size => size > 0);
        for (var row = 0; row < Size; row++)
        {
            if (!IsCoupled[row] && Diagonal[row] == 0)
            {
                throw new SingularMatrixException(row);
            }
        }

        Weights = Array.ConvertAll(Pivots(), pivot => pivot > 0 ? 1 / Math.Sqrt(pivot) : 1);
    }

    /// <summary>This rank's term.</summary>
    public SparseMatrix Share { get; }

    public int Size => Share.RowCount;

    public int[] Fields { get; }

    public int FieldCount { get; }

    public double[] Diagonal { get; }

    /// <summary>False where the row and the column hold nothing but the diagonal, as for a fixed dof.</summary>
    public bool[] IsCoupled { get; }

    /// <summary>They make the rows comparable, whatever their units and the sizes of their cells.</summary>
    public double[] Weights { get; }

    /// <summary>The entry of the share that lies opposite one in this row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Opposite(int row, int entry)
    {
        var (starts, column) = (Share.RowStarts, Share.Columns[entry]);
        return Share.Values[
            starts[column] + Share.Columns.AsSpan(starts[column]..starts[column + 1]).BinarySearch(row)
        ];
    }

    /// <summary>Finds A x and |A| |x|, or the same with Aᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(double[] x, bool transpose, double[] product, double[] magnitudes)
    {
        var (starts, columns, values) = (Share.RowStarts, Share.Columns, Share.Values);
        Array.Clear(product);
        Array.Clear(magnitudes);
        for (var row = 0; row < Size; row++)
        {
            for (var entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                var (target, term) = transpose
                    ? (columns[entry], values[entry] * x[row])
                    : (row, values[entry] * x[columns[entry]]);
                product[target] += term;
                magnitudes[target] += Math.Abs(term);
            }
        }

        _communicator.Sum(product);
        _communicator.Sum(magnitudes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Diagonal, double[] Couplings) DiagonalAndCouplings()
    {
        var (starts, columns, values, diagonal, couplings) = (
            Share.RowStarts,
            Share.Columns,
            Share.Values,
            new double[Size],
            new double[Size]
        );
        for (var row = 0; row < Size; row++)
        {
            for (var entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                if (columns[entry] == row)
                {
                    diagonal[row] = values[entry];
                }
                else if (values[entry] != 0)
                {
                    couplings[row] = couplings[columns[entry]] = 1;
                }
            }
        }

        _communicator.Sum(diagonal);
        _communicator.Sum(couplings);
        return (diagonal, couplings);
    }

    // A multiplier has no diagonal. Its pivot is about Σ |aᵢⱼ aⱼᵢ| / pⱼ over the rows that it constrains, which may be multipliers themselves.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Pivots()
    {
        var pivots = Array.ConvertAll(Diagonal, Math.Abs);
        for (var sweep = 1; sweep < FieldCount && pivots.Contains(0); sweep++)
        {
            var found = new double[Size];
            for (var row = 0; row < Size; row++)
            {
                for (var entry = Share.RowStarts[row]; pivots[row] == 0 && entry < Share.RowStarts[row + 1]; entry++)
                {
                    var pivot = pivots[Share.Columns[entry]];
                    found[row] += pivot > 0 ? Math.Abs(Share.Values[entry] / pivot * Opposite(row, entry)) : 0;
                }
            }

            _communicator.Sum(found);
            Vectors.Add(pivots, 1, found, pivots);
        }

        return pivots;
    }
}
