using System.Numerics;
using System.Runtime.CompilerServices;

namespace FormCompiler.Assembly;

/// <summary>A run of a group's items, which one thread takes at a time.</summary>
internal sealed record Chunk(int Set, int Start, int End);

/// <summary>
/// Cuts work into chunks and sorts them into rounds in which no two share a vertex, and so no dof. Neither depends on the number of
/// threads, so every sum is taken in the same order however many there are.
/// </summary>
internal static class Colouring
{
    private const int Colours = 64;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<Chunk>[] Rounds(Mesh mesh, IReadOnlyList<CellSet> groups, bool allShareDofs)
    {
        var size = Math.Clamp(groups.Sum(group => group.Cells.Length) / 1024 * 8, 256, 4096);
        var chunks = groups
            .SelectMany(
                (group, index) =>
                    Enumerable
                        .Range(0, (group.Cells.Length + size - 1) / size)
                        .Select(piece => new Chunk(
                            index,
                            piece * size,
                            Math.Min(group.Cells.Length, (piece + 1) * size)
                        ))
            )
            .ToList();
        if (allShareDofs || groups.Sum(group => group.Cells.Length) <= 4 * size)
        {
            return [.. chunks.Select(chunk => new List<Chunk> { chunk })];
        }

        var (rounds, taken) = (
            Enumerable.Range(0, Colours).Select(_ => new List<Chunk>()).ToList(),
            new ulong[mesh.Topology.Count(0)]
        );
        foreach (var chunk in chunks)
        {
            var colour = BitOperations.TrailingZeroCount(~Mark(mesh, groups[chunk.Set], chunk, taken, 0));
            if (colour == Colours)
            {
                rounds.Add([chunk]);
                continue;
            }

            Mark(mesh, groups[chunk.Set], chunk, taken, 1UL << colour);
            rounds[colour].Add(chunk);
        }

        return [.. rounds.Where(round => round.Count > 0)];
    }

    // Adds a colour to the chunk's vertices, and returns all the colours that they have.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong Mark(Mesh mesh, CellSet group, Chunk chunk, ulong[] taken, ulong colour)
    {
        var (vertices, corners, all) = (mesh.Topology.CellEntities(0), mesh.Dimension + 1, 0UL);
        foreach (var cells in (ReadOnlySpan<int[]?>)[group.Cells, group.MinusCells])
        {
            for (var item = chunk.Start; cells is not null && item < chunk.End; item++)
            {
                foreach (var vertex in vertices.AsSpan(cells[item] * corners, corners))
                {
                    all |= taken[vertex] |= colour;
                }
            }
        }

        return all;
    }
}
