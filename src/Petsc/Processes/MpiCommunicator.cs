using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using FormCompiler.Assembly;
using FormCompiler.Processes;

namespace FormCompiler.Distributed;

/// <summary>The processes that mpirun started.</summary>
internal sealed class MpiCommunicator(Lockstep lockstep) : Communicator
{
    // These are the constants of the 64-bit FNV hash.
    private const ulong FnvOffsetBasis = 0xCBF29CE484222325;
    private const ulong FnvPrime = 0x100000001B3;

    private static readonly Lazy<MpiCommunicator> Instance = new(Join);

    /// <summary>The one communicator of this process. The first use starts PETSc and MPI.</summary>
    public static MpiCommunicator Joined => Instance.Value;

    public Lockstep Lockstep => lockstep;

    public override int Rank => lockstep.Mpi.Rank;

    public override int Count => lockstep.Mpi.Count;

    /// <summary>The rank that owns each cell, or null if there is only one.</summary>
    public int[]? Owners(Mesh mesh) => Count == 1 ? null : mesh.CellOwners(Divide);

    public override bool[]? OwnedCells(Mesh mesh) =>
        Owners(mesh) is { } owners ? Array.ConvertAll(owners, owner => owner == Rank) : null;

    public override void Sum(double[] values)
    {
        if (Count > 1)
        {
            lockstep.Run(CollectiveStep.Sum, () => lockstep.Mpi.Sum(values), values.Length);
        }
    }

    public override bool Any(bool holds) =>
        Count == 1 ? holds : lockstep.FirstWhere(holds, CollectiveStep.Vote) < Count;

    public override void RequireSame(double[] values, string what)
    {
        if (Count > 1)
        {
            lockstep.Run(CollectiveStep.Compare, work: () => { }, Hash<double>(values), what);
        }
    }

    public override void Separately(Action work)
    {
        if (Count == 1)
        {
            work();
            return;
        }

        Exception? failure = null;
        try
        {
            work();
        }
        catch (Exception error)
        {
            failure = error;
        }

        var firstFailedRank = lockstep.FirstWhere(failure is not null, CollectiveStep.Report);
        if (firstFailedRank < Count)
        {
            ExceptionDispatchInfo.Throw(SharedFailure(failure, firstFailedRank));
        }
    }

    private static MpiCommunicator Join()
    {
        var communicator = new MpiCommunicator(PetscLifetime.Start());
        World = communicator;
        return communicator;
    }

    private int[] Divide(Mesh mesh)
    {
        var hash = Hash<int>(mesh.Cells) ^ Hash<double>(mesh.Coordinates);
        return lockstep.Run(CollectiveStep.Partition, () => Partition.Of(mesh, Rank, Count), hash, "meshes");
    }

    /// <summary>This rank's exception if it is of the same type as the failed rank's, or else a counterpart.</summary>
    private Exception SharedFailure(Exception? own, int failedRank)
    {
        var ownType = own?.GetType().Name ?? "";
        var (type, message) = lockstep.Run(CollectiveStep.Report, () =>
        {
            var sharedType = lockstep.Mpi.Broadcast(ownType, failedRank);
            var sharedMessage = lockstep.Mpi.Broadcast(own?.Message ?? "", failedRank);
            return (sharedType, sharedMessage);
        });
        if (own is not null && ownType == type)
        {
            return own;
        }

        return Counterpart(type, $"{message} ({type} on rank {failedRank})");
    }

    /// <summary>The solvers recover from some kinds of exception, and all ranks must then take the same path.</summary>
    private static Exception Counterpart(string type, string message) =>
        type switch
        {
            nameof(SolveException) or nameof(NewtonException) => new SolveException(message),
            nameof(OutOfMemoryException) or nameof(InsufficientMemoryException) => new InsufficientMemoryException(
                message
            ),
            nameof(ArgumentException) or nameof(ArgumentOutOfRangeException) or nameof(ArgumentNullException) =>
                new ArgumentException(message),
            nameof(IOException) or nameof(DirectoryNotFoundException) or nameof(FileNotFoundException) =>
                new IOException(message),
            nameof(UnauthorizedAccessException) => new UnauthorizedAccessException(message),
            _ => new InvalidOperationException(message),
        };

    /// <summary>FNV-1a, by words. System.HashCode will not do, as each process seeds it differently.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Hash<T>(ReadOnlySpan<T> values)
        where T : struct
    {
        var hash = FnvOffsetBasis;
        foreach (var word in MemoryMarshal.Cast<T, uint>(values))
        {
            hash = (hash ^ word) * FnvPrime;
        }

        return (long)hash;
    }
}
