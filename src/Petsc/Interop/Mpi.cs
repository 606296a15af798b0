using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace FormCompiler.Distributed;

/// <summary>
/// An MPI communicator of all ranks that carries none of PETSc's messages. MPI's default handler ends the job on any
/// error, so there are no codes to check.
/// </summary>
internal sealed unsafe partial class Mpi
{
    /// <summary>MPI_IN_PLACE, by which a reduction overwrites its input.</summary>
    private const nint InPlace = 1;

    /// <summary>A reduction allocates a buffer as long as its message, so long arrays go in pieces.</summary>
    private const int LongestMessage = 1 << 18;

    private readonly nint _communicator;

    // Open MPI's handles are the addresses of its variables.
    private readonly nint _double = PetscLibrary.Symbol("ompi_mpi_double");
    private readonly nint _long = PetscLibrary.Symbol("ompi_mpi_int64_t");
    private readonly nint _byte = PetscLibrary.Symbol("ompi_mpi_byte");
    private readonly nint _sum = PetscLibrary.Symbol("ompi_mpi_op_sum");
    private readonly nint _maximum = PetscLibrary.Symbol("ompi_mpi_op_max");

    public Mpi()
    {
        MPI_Comm_dup(World, out _communicator);
        MPI_Comm_rank(_communicator, out var rank);
        MPI_Comm_size(_communicator, out var count);
        Rank = rank;
        Count = count;
    }

    public static nint World => *(nint*)PetscLibrary.Symbol("PETSC_COMM_WORLD");

    public int Rank { get; }

    public int Count { get; }

    public static void Abort() => MPI_Abort(World, exitCode: 1);

    public void Sum(double[] values)
    {
        fixed (double* first = values)
        {
            for (var start = 0L; start < values.Length; start += LongestMessage)
            {
                var length = (int)Math.Min(LongestMessage, values.Length - start);
                MPI_Allreduce(InPlace, first + start, length, _double, _sum, _communicator);
            }
        }
    }

    /// <summary>Replaces each value by its maximum over the ranks.</summary>
    public void Maximum(Span<long> values)
    {
        fixed (long* first = values)
        {
            MPI_Allreduce(InPlace, first, values.Length, _long, _maximum, _communicator);
        }
    }

    /// <summary>Gives every rank the text that the root rank passes.</summary>
    public string Broadcast(string text, int root)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        long length = bytes.Length;
        MPI_Bcast(&length, 1, _long, root, _communicator);
        Array.Resize(ref bytes, (int)length);
        fixed (byte* first = bytes)
        {
            MPI_Bcast(first, bytes.Length, _byte, root, _communicator);
        }

        return Encoding.UTF8.GetString(bytes);
    }

    /// <summary>Waits for all ranks to call this too, and says whether they did in time.</summary>
    public bool Meet(TimeSpan patience)
    {
        MPI_Ibarrier(_communicator, out var request);
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed < patience)
        {
            MPI_Test(ref request, out var isDone, status: 0);
            if (isDone != 0)
            {
                return true;
            }

            Thread.Sleep(1);
        }

        return false;
    }

    [LibraryImport(PetscLibrary.Name)]
    private static partial void MPI_Comm_dup(nint communicator, out nint copy);

    [LibraryImport(PetscLibrary.Name)]
    private static partial void MPI_Comm_rank(nint communicator, out int rank);

    [LibraryImport(PetscLibrary.Name)]
    private static partial void MPI_Comm_size(nint communicator, out int size);

    [LibraryImport(PetscLibrary.Name)]
    private static partial void MPI_Allreduce(
        nint source,
        void* target,
        int count,
        nint type,
        nint operation,
        nint communicator
    );

    [LibraryImport(PetscLibrary.Name)]
    private static partial void MPI_Bcast(void* values, int count, nint type, int root, nint communicator);

    [LibraryImport(PetscLibrary.Name)]
    private static partial void MPI_Ibarrier(nint communicator, out nint request);

    [LibraryImport(PetscLibrary.Name)]
    private static partial void MPI_Test(ref nint request, out int isDone, nint status);

    [LibraryImport(PetscLibrary.Name)]
    private static partial void MPI_Abort(nint communicator, int exitCode);
}
