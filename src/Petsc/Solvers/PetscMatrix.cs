using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Processes;
using static FormCompiler.Distributed.Native;

namespace FormCompiler.Distributed;

/// <summary>PETSc's copy of a matrix, distributed by rows. Each rank adds its share, and PETSc sends on the rows that others own.</summary>
internal sealed class PetscMatrix : IDisposable
{
    private nint _handle;

    public PetscMatrix(RowLayout layout, SparseMatrix pattern, bool isSymmetric, Communicator communicator)
    {
        (Layout, IsSymmetric) = (layout, isSymmetric);
        var (own, others) = CountEntries(pattern, communicator);
        MatCreate(Mpi.World, out _handle).Check();
        MatSetSizes(_handle, own.Length, own.Length, pattern.RowCount, pattern.RowCount).Check();
        MatSetBlockSize(_handle, layout.Space.Element.Basis.Copies is [var copies] ? copies : 1).Check();
        MatSetType(_handle, "aij").Check();

        // Whichever does not suit the number of ranks is ignored.
        MatSeqAIJSetPreallocation(_handle, 0, own).Check();
        MatMPIAIJSetPreallocation(_handle, 0, own, 0, others).Check();
        if (isSymmetric)
        {
            MatSetOption(_handle, Symmetric, 1).Check();
            MatSetOption(_handle, SymmetryEternal, 1).Check();
        }
    }

    public nint Handle => _handle;

    public RowLayout Layout { get; }

    public bool IsSymmetric { get; }

    /// <summary>Takes the values of a matrix or of its transpose. Uncoupled rows are never solved for, and get a diagonal like their field's, which spares multigrid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(SummedMatrix matrix, bool transpose)
    {
        var (share, rows, typical) = (matrix.Share, Layout.Rows, TypicalDiagonals(matrix));
        var (columns, values) = (Array.Empty<int>(), Array.Empty<double>());
        MatZeroEntries(_handle).Check();
        for (var dof = 0; dof < share.RowCount; dof++)
        {
            var (start, count) = (share.RowStarts[dof], share.RowStarts[dof + 1] - share.RowStarts[dof]);
            if (count == 0)
            {
                continue;
            }

            if (count > columns.Length)
            {
                (columns, values) = (new int[count], new double[count]);
            }

            for (var k = 0; k < count; k++)
            {
                var column = share.Columns[start + k];
                columns[k] = rows[column];
                values[k] =
                    column == dof && !matrix.IsCoupled[dof] ? typical[matrix.Fields[dof]]
                    : transpose ? matrix.Opposite(dof, start + k)
                    : share.Values[start + k];
            }

            MatSetValues(_handle, 1, in rows[dof], count, columns, values, AddValues).Check();
        }

        MatAssemblyBegin(_handle, FinalAssembly).Check();
        MatAssemblyEnd(_handle, FinalAssembly).Check();
    }

    public void Dispose() => MatDestroy(ref _handle).Check();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] TypicalDiagonals(SummedMatrix matrix)
    {
        var (sizes, signs, counts) = (
            new double[matrix.FieldCount],
            new double[matrix.FieldCount],
            new int[matrix.FieldCount]
        );
        for (var row = 0; row < matrix.Size; row++)
        {
            if (matrix.IsCoupled[row])
            {
                var field = matrix.Fields[row];
                sizes[field] += 1 / (matrix.Weights[row] * matrix.Weights[row]);
                signs[field] += matrix.Diagonal[row];
                counts[field]++;
            }
        }

        return
        [
            .. sizes.Select(
                (size, field) => counts[field] == 0 ? 1 : Math.CopySign(size / counts[field], signs[field])
            ),
        ];
    }

    // The entries of each owned row in this rank's columns and in the others'. One that several ranks add to is counted for each.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[] Own, int[] Others) CountEntries(SparseMatrix pattern, Communicator communicator)
    {
        var (rows, own, others) = (Layout.Rows, new double[pattern.RowCount], new double[pattern.RowCount]);
        for (var dof = 0; dof < pattern.RowCount; dof++)
        {
            var (first, end) = Layout.RangeAround(rows[dof]);
            foreach (var column in pattern.Columns.AsSpan(pattern.RowStarts[dof]..pattern.RowStarts[dof + 1]))
            {
                (rows[column] >= first && rows[column] < end ? own : others)[dof]++;
            }
        }

        communicator.Sum(own);
        communicator.Sum(others);
        var dofs = Layout.OwnedDofs;
        return (
            Array.ConvertAll(dofs, dof => (int)Math.Min(own[dof], dofs.Length)),
            Array.ConvertAll(dofs, dof => (int)Math.Min(others[dof], rows.Length - dofs.Length))
        );
    }
}
