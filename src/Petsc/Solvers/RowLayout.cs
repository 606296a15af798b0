using System.Runtime.CompilerServices;
using FormCompiler.Spaces;
using static FormCompiler.Distributed.Native;

namespace FormCompiler.Distributed;

/// <summary>
/// PETSc's numbers for the dofs of a space. Each rank's rows are consecutive, and the components of a field alternate,
/// as its block methods expect. A dof belongs to the owner of the first cell that has it.
/// </summary>
internal sealed unsafe class RowLayout
{
    private readonly int _rank;

    /// <summary>Where each rank's rows begin, and at the end the number of all rows.</summary>
    private readonly int[] _starts;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowLayout(FunctionSpace space, MpiCommunicator communicator)
    {
        Space = space;
        Rows = new int[space.DofCount];
        _rank = communicator.Rank;
        _starts = new int[communicator.Count + 1];

        // First each rank's dofs are numbered from 0, in the order in which a walk over the cells meets them.
        var cellOwners = communicator.Owners(space.Mesh);
        var order = space.Mesh.SpatialOrder;
        var owners = new int[space.DofCount];
        var counts = new int[communicator.Count];
        var locals = Interleaved(space.Element);
        Array.Fill(Rows, -1);
        for (var position = 0; position < space.Mesh.CellCount; position++)
        {
            var cell = order?[position] ?? position;
            var owner = cellOwners?[cell] ?? 0;
            var dofs = space.DofsOf(cell);
            foreach (var local in locals)
            {
                var dof = dofs[local];
                if (Rows[dof] < 0)
                {
                    owners[dof] = owner;
                    Rows[dof] = counts[owner];
                    counts[owner]++;
                }
            }
        }

        // Then each rank's numbers are moved behind those of the ranks before it.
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

    /// <summary>The rows of the rank that owns a given row.</summary>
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

    /// <summary>Copies this rank's share of the values, which are by dof, into a vector.</summary>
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

    /// <summary>Copies this rank's entries of a vector to the values, by dof, and sets the others to zero.</summary>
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

    /// <summary>A cell's local dofs, field by field, with the components at one node side by side.</summary>
    private static int[] Interleaved(MixedElement element)
    {
        var locals = new List<int>();
        for (var field = 0; field < element.Elements.Length; field++)
        {
            for (var local = 0; local < element.Elements[field].DofCount; local++)
            {
                for (var copy = 0; copy < element.Basis.Copies[field]; copy++)
                {
                    locals.Add(element.Basis.Start(field, copy) + local);
                }
            }
        }

        return [.. locals];
    }
}
