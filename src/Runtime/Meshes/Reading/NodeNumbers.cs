using System.Runtime.CompilerServices;

namespace FormCompiler.Meshes.Reading;

/// <summary>Maps a file's node numbers, which may have gaps and come in any order, to positions in its list of nodes.</summary>
internal sealed class NodeNumbers
{
    private readonly Dictionary<long, int> irregular = [];

    /// <summary>The first nodes, as long as they are numbered consecutively, need no table.</summary>
    private long first;
    private int consecutive;

    /// <summary>Gives the next position to a number, unless it has one.</summary>
    public bool TryAdd(long number)
    {
        first = consecutive == 0 ? number : first;
        if (irregular.Count == 0 && number == first + consecutive)
        {
            consecutive++;
            return true;
        }

        return Find(number) < 0 && irregular.TryAdd(number, consecutive + irregular.Count);
    }

    /// <summary>The position, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(long number) => (ulong)(number - first) < (ulong)consecutive ? (int)(number - first) : irregular.TryGetValue(number, out var position) ? position : -1;
}
