using System.Numerics;
using System.Runtime.CompilerServices;
using FormCompiler.Spaces;

namespace FormCompiler.Assembly;

/// <summary>
/// Cuts work into chunks, and sorts them into rounds in which no two share a vertex, and so no dof. Neither depends on
/// the number of threads, so every sum is taken in the same order however many there are.
/// </summary>
internal static class Colouring
{
    // The colours of the chunks at a vertex are the bits of one ulong.
    private const int ColourCount = 64;

    // A chunk is a multiple of the widest SIMD vector, so that only the last batch of a set has idle lanes.
    private const int MostLanes = 8;

    // Many chunks give each round work for many threads, and large ones repay the cost of starting them.
    private const int WantedChunks = 128;
    private const int SmallestChunk = 256;
    private const int LargestChunk = 4096;

    // A cell's work grows as the square of its dofs. Above this many, the smallest chunk shrinks to match.
    private const double DofsOfLightCell = 30;

    // Work that would fill no more chunks than this is left to one thread.
    private const int MostSerialChunks = 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<Chunk>[] Rounds(FunctionSpace space, CellSet[] sets)
    {
        var itemCount = sets.Sum(set => set.Count);
        var weight = Math.Max(1, Math.Pow(space.Element.DofCount / DofsOfLightCell, 2));
        var smallest = MostLanes * (int)Math.Ceiling(SmallestChunk / (weight * MostLanes));
        var size = Math.Clamp(itemCount / (WantedChunks * MostLanes) * MostLanes, smallest, LargestChunk);
        var chunks = Cut(sets, size);

        // A real number is a dof of every cell, so then no two chunks may run at once.
        if (space.Element.HasReal || itemCount <= MostSerialChunks * size)
        {
            return [.. chunks.Select(chunk => new List<Chunk> { chunk })];
        }

        var rounds = Enumerable.Range(0, ColourCount).Select(_ => new List<Chunk>()).ToList();
        var vertexColours = new VertexColours(space.Mesh);
        foreach (var chunk in chunks)
        {
            var firstFree = BitOperations.TrailingZeroCount(~vertexColours.Around(sets[chunk.Set], chunk));
            if (firstFree == ColourCount)
            {
                rounds.Add([chunk]);
                continue;
            }

            vertexColours.Add(sets[chunk.Set], chunk, 1UL << firstFree);
            rounds[firstFree].Add(chunk);
        }

        return [.. rounds.Where(round => round.Count > 0)];
    }

    private static List<Chunk> Cut(CellSet[] sets, int size)
    {
        var chunks = new List<Chunk>();
        for (var set = 0; set < sets.Length; set++)
        {
            var count = sets[set].Count;
            for (var start = 0; start < count; start += size)
            {
                chunks.Add(new Chunk(set, start, Math.Min(count, start + size)));
            }
        }

        return chunks;
    }

    /// <summary>For each vertex, the colours of the chunks that have it, as bits.</summary>
    private sealed class VertexColours(Mesh mesh)
    {
        private readonly ulong[] _colours = new ulong[mesh.Topology.Count(0)];
        private readonly int[] _cellVertices = mesh.Topology.CellEntities(0);
        private readonly int _corners = mesh.Dimension + 1;

        /// <summary>All colours at the vertices of a chunk's cells, on both sides.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public ulong Around(CellSet set, Chunk chunk)
        {
            var colours = _colours;
            var found = set.Minus is null ? 0 : Around(set.Minus, chunk);
            foreach (var cell in set.Cells.AsSpan(chunk.Start..chunk.End))
            {
                foreach (var vertex in _cellVertices.AsSpan(cell * _corners, _corners))
                {
                    found |= colours[vertex];
                }
            }

            return found;
        }

        /// <summary>Gives a colour to the vertices of a chunk's cells, on both sides.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(CellSet set, Chunk chunk, ulong colour)
        {
            var colours = _colours;
            foreach (var cell in set.Cells.AsSpan(chunk.Start..chunk.End))
            {
                foreach (var vertex in _cellVertices.AsSpan(cell * _corners, _corners))
                {
                    colours[vertex] |= colour;
                }
            }

            if (set.Minus is not null)
            {
                Add(set.Minus, chunk, colour);
            }
        }
    }
}

/// <summary>The items from Start up to End of the set with the given index. A thread takes a chunk at a time.</summary>
internal sealed record Chunk(int Set, int Start, int End);
