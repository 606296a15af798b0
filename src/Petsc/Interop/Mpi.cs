using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace FormCompiler.Distributed;

/// <summary>
/// A communicator of all ranks that carries none of PETSc's messages. Open MPI's handles are the addresses of its variables.
/// Its default handler ends the job on any error, so there are no codes to check.
/// </summary>
internal sealed unsafe partial class Mpi
{
    private const nint InPlace = 1;

    // A reduction allocates a buffer as long as its message.
    private const int LongestMessage = 1 << 18;

    private readonly nint _communicator;
    private readonly nint _double = Library.Symbol("ompi_mpi_double"),
        _long = Library.Symbol("ompi_mpi_int64_t"),
        _byte = Library.Symbol("ompi_mpi_byte");
    private readonly nint _sum = Library.Symbol("ompi_mpi_op_sum"),
        _maximum = Library.Symbol("ompi_mpi_op_max");

    public Mpi()
    {
        MPI_Comm_dup(World, out _communicator);
        MPI_Comm_rank(_communicator, out var rank);
        MPI_Comm_size(_communicator, out var count);
        (Rank, Count) = (rank, count);
    }

    public static nint World => *(nint*)Library.Symbol("PETSC_COMM_WORLD");

    public int Rank { get; }

    public int Count { get; }

    public static void Abort() => MPI_Abort(World, 1);

    public void Sum(double[] values)
    {
        fixed (double* first = values)
        {
            for (var start = 0L; start < values.Length; start += LongestMessage)
            {
                MPI_Allreduce(
                    InPlace,
                    first + start,
                    (int)Math.Min(LongestMessage, values.Length - start),
                    _double,
                    _sum,
                    _communicator
                );
            }
        }
    }

    public void Maximum(Span<long> values)
    {
        fixed (long* first = values)
        {
            MPI_Allreduce(InPlace, first, values.Length, _long, _maximum, _communicator);
        }
    }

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

    /// <summary>A barrier that gives up.</summary>
    public bool Meet(TimeSpan patience)
    {
        MPI_Ibarrier(_communicator, out var request);
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < patience; Thread.Sleep(1))
        {
            MPI_Test(ref request, out var isDone, status: 0);
            if (isDone != 0)
            {
                return true;
            }
        }

        return false;
    }

    [LibraryImport(Library.Name)]
    private static partial void MPI_Comm_dup(nint communicator, out nint copy);

    [LibraryImport(Library.Name)]
    private static partial void MPI_Comm_rank(nint communicator, out int rank);

    [LibraryImport(Library.Name)]
    private static partial void MPI_Comm_size(nint communicator, out int size);

    [LibraryImport(Library.Name)]
    private static partial void MPI_Allreduce(
        nint source,
        void* target,
        int count,
        nint type,
        nint operation,
        nint communicator
    );

    [LibraryImport(Library.Name)]
    private static partial void MPI_Bcast(void* values, int count, nint type, int root, nint communicator);

    [LibraryImport(Library.Name)]
    private static partial void MPI_Ibarrier(nint communicator, out nint request);

    [LibraryImport(Library.Name)]
    private static partial void MPI_Test(ref nint request, out int isDone, nint status);

    [LibraryImport(Library.Name)]
    private static partial void MPI_Abort(nint communicator, int exitCode);
}
