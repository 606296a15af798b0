using System.Runtime.CompilerServices;
using static FormCompiler.Distributed.Native;

namespace FormCompiler.Distributed;

/// <summary>Divides a mesh among the ranks with PETSc's partitioner, which is given the graph of cells that share a facet.</summary>
internal static unsafe class Partition
{
    // Below this there is nothing to gain from a good cut, and graph partitioners mishandle ranks that have next to nothing.
    private const int FewestCellsPerRank = 16;

    private static readonly string[] Partitioners = ["ptscotch", "parmetis"];

    /// <summary>The rank that owns each cell.</summary>
    public static int[] Of(Mesh mesh, int rank, int count)
    {
        var (first, end) = (
            (int)((long)mesh.CellCount * rank / count),
            (int)((long)mesh.CellCount * (rank + 1) / count)
        );
        var (starts, neighbours) = Neighbours(mesh, first, end);
        MatCreateMPIAIJWithArrays(
                Mpi.World,
                end - first,
                end - first,
                mesh.CellCount,
                mesh.CellCount,
                starts,
                neighbours,
                null,
                out var graph
            )
            .Check();
        MatPartitioningCreate(Mpi.World, out var partitioning).Check();
        MatPartitioningSetAdjacency(partitioning, graph).Check();
        MatPartitioningSetType(
                partitioning,
                (mesh.CellCount < FewestCellsPerRank * count ? null : Array.Find(Partitioners, IsInstalled))
                    ?? "current"
            )
            .Check();
        MatPartitioningApply(partitioning, out var parts).Check();
        MatPartitioningDestroy(ref partitioning).Check();
        MatDestroy(ref graph).Check();

        ISAllGather(parts, out var all).Check();
        ISGetIndices(all, out var indices).Check();
        var owners = new ReadOnlySpan<int>(indices, mesh.CellCount).ToArray();
        ISRestoreIndices(all, ref indices).Check();
        ISDestroy(ref all).Check();
        ISDestroy(ref parts).Check();
        return owners;
    }

    private static bool IsInstalled(string package)
    {
        PetscHasExternalPackage(package, out var isPresent).Check();
        return isPresent != 0;
    }

    // Across a periodic seam a cell may meet itself, or one neighbour twice.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Starts, int[] Neighbours) Neighbours(Mesh mesh, int first, int end)
    {
        var corners = mesh.Dimension + 1;
        var (starts, neighbours, next) = (new int[end - first + 1], new int[(end - first) * corners], 0);
        for (var cell = first; cell < end; cell++)
        {
            var start = next;
            for (var facet = 0; facet < corners; facet++)
            {
                var twin = mesh.Topology.Twin(cell * corners + facet);
                if (twin >= 0 && twin / corners != cell && !neighbours.AsSpan(start..next).Contains(twin / corners))
                {
                    neighbours[next++] = twin / corners;
                }
            }

            neighbours.AsSpan(start..next).Sort();
            starts[cell - first + 1] = next;
        }

        return (starts, neighbours);
    }
}
