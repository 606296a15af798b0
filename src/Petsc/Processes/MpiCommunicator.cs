using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using FormCompiler.Assembly;
using FormCompiler.Processes;

namespace FormCompiler.Distributed;

/// <summary>The processes that mpirun started.</summary>
internal sealed class MpiCommunicator(Lockstep lockstep) : Communicator
{
    private static readonly Lazy<MpiCommunicator> Instance = new(() =>
        (MpiCommunicator)(World = new MpiCommunicator(Session.Start()))
    );

    private readonly ConditionalWeakTable<Mesh, int[]> _partitions = [];

    public static MpiCommunicator Joined => Instance.Value;

    public Lockstep Lockstep => lockstep;

    public override int Rank => lockstep.Mpi.Rank;

    public override int Count => lockstep.Mpi.Count;

    /// <summary>The rank that owns each cell, or null if there is only one.</summary>
    public int[]? Owners(Mesh mesh) =>
        Count == 1
            ? null
            : _partitions.GetValue(mesh, _ =>
                lockstep.Run(
                    Step.Partition,
                    () => Partition.Of(mesh, Rank, Count),
                    Hash<int>(mesh.Cells) ^ Hash<double>(mesh.Coordinates),
                    "meshes"
                )
            );

    public override bool[]? OwnedCells(Mesh mesh) =>
        Owners(mesh) is { } owners ? Array.ConvertAll(owners, owner => owner == Rank) : null;

    public override void Sum(double[] values)
    {
        if (Count > 1)
        {
            lockstep.Run(Step.Sum, () => lockstep.Mpi.Sum(values), values.Length);
        }
    }

    public override bool Any(bool holds) => Count == 1 ? holds : lockstep.FirstWhere(holds, Step.Vote) < Count;

    public override void RequireSame(double[] values, string what)
    {
        if (Count > 1)
        {
            lockstep.Run(Step.Compare, () => { }, Hash<double>(values), what);
        }
    }

    public override void Separately(Action work)
    {
        Exception? failure = null;
        try
        {
            work();
        }
        catch (Exception error) when (Count > 1)
        {
            failure = error;
        }

        if (Count > 1 && lockstep.FirstWhere(failure is not null, Step.Report) is var first && first < Count)
        {
            var (type, message) = lockstep.Run(Step.Report, () =>
                (
                    lockstep.Mpi.Broadcast(failure?.GetType().Name ?? "", first),
                    lockstep.Mpi.Broadcast(failure?.Message ?? "", first)
                )
            );
            ExceptionDispatchInfo.Throw(
                failure?.GetType().Name == type ? failure : Counterpart(type, $"{message} ({type} on rank {first})")
            );
        }
    }

    // The solvers recover from some kinds of exception, and all ranks must then take the same path.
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

    // FNV-1a, by words. System.HashCode is seeded differently in each process.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Hash<T>(ReadOnlySpan<T> values)
        where T : struct
    {
        var hash = 0xCBF29CE484222325;
        foreach (var word in MemoryMarshal.Cast<T, uint>(values))
        {
            hash = (hash ^ word) * 0x100000001B3;
        }

        return (long)hash;
    }
}
