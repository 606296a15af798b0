using System.Runtime.CompilerServices;
using FormCompiler.Spaces;
using static FormCompiler.Distributed.Native;

namespace FormCompiler.Distributed;

/// <summary>
/// PETSc's numbers for the dofs of a space: each rank's rows are consecutive, and the components of a field alternate, as its
/// block methods expect. A dof belongs to the owner of the first cell that has it.
/// </summary>
internal sealed unsafe class RowLayout
{
    private readonly int _rank;

    // Where each rank's rows begin.
    private readonly int[] _starts;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowLayout(FunctionSpace space, MpiCommunicator communicator)
    {
        (Space, _rank, _starts, Rows) = (
            space,
            communicator.Rank,
            new int[communicator.Count + 1],
            new int[space.DofCount]
        );
        var (cellOwners, order, owners, counts) = (
            communicator.Owners(space.Mesh),
            space.Mesh.SpatialOrder,
            new int[space.DofCount],
            new int[communicator.Count]
        );
        var locals = Interleaved(space.Element);
        Array.Fill(Rows, -1);
        for (var position = 0; position < space.Mesh.CellCount; position++)
        {
            var cell = order?[position] ?? position;
            var dofs = space.DofsOf(cell);
            foreach (var local in locals)
            {
                if (Rows[dofs[local]] < 0)
                {
                    Rows[dofs[local]] = counts[owners[dofs[local]] = cellOwners?[cell] ?? 0]++;
                }
            }
        }

        for (var rank = 0; rank < counts.Length; rank++)
        {
            _starts[rank + 1] = _starts[rank] + counts[rank];
        }

        OwnedDofs = new int[counts[_rank]];
        for (var dof = 0; dof < Rows.Length; dof++)
        {
            if (owners[dof] == _rank)
            {
                OwnedDofs[Rows[dof]] = dof;
            }

            Rows[dof] += _starts[owners[dof]];
        }
    }

    public FunctionSpace Space { get; }

    /// <summary>The row of each dof.</summary>
    public int[] Rows { get; }

    /// <summary>The dof of each of this rank's rows.</summary>
    public int[] OwnedDofs { get; }

    /// <summary>The rows of the rank that owns this one.</summary>
    public (int First, int End) RangeAround(int row)
    {
        var rank = _rank;
        while (row < _starts[rank] || row >= _starts[rank + 1])
        {
            rank += row < _starts[rank] ? -1 : 1;
        }

        return (_starts[rank], _starts[rank + 1]);
    }

    public nint CreateVector()
    {
        VecCreateMPI(Mpi.World, OwnedDofs.Length, Rows.Length, out var vector).Check();
        return vector;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(double[] values, nint vector)
    {
        VecGetArray(vector, out var entries).Check();
        for (var row = 0; row < OwnedDofs.Length; row++)
        {
            entries[row] = values[OwnedDofs[row]];
        }

        VecRestoreArray(vector, ref entries).Check();
    }

    /// <summary>This rank's entries by dof, and zero for the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(nint vector, double[] values)
    {
        Array.Clear(values);
        VecGetArray(vector, out var entries).Check();
        for (var row = 0; row < OwnedDofs.Length; row++)
        {
            values[OwnedDofs[row]] = entries[row];
        }

        VecRestoreArray(vector, ref entries).Check();
    }

    private static int[] Interleaved(MixedElement element) =>
        [
            .. from field in Enumerable.Range(0, element.Elements.Length)
            from local in Enumerable.Range(0, element.Elements[field].DofCount)
            from copy in Enumerable.Range(0, element.Basis.Copies[field])
            select element.Basis.Start(field, copy) + local,
        ];
}
