using System.Runtime.CompilerServices;

namespace FormCompiler.Meshes.Reading;

/// <summary>Maps a file's node numbers, which may have gaps and come in any order, to positions in its list of nodes.</summary>
internal sealed class NodeNumbers
{
    private readonly Dictionary<long, int> _irregular = [];

    /// <summary>The first nodes, as long as they are numbered consecutively, need no table.</summary>
    private long _first;
    private int _consecutive;

    /// <summary>Gives the next position to a number, unless it has one.</summary>
    public bool TryAdd(long number)
    {
        _first = _consecutive == 0 ? number : _first;
        if (_irregular.Count == 0 && number == _first + _consecutive)
        {
            _consecutive++;
            return true;
        }

        return Find(number) < 0 && _irregular.TryAdd(number, _consecutive + _irregular.Count);
    }

    /// <summary>The position, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(long number) =>
        (ulong)(number - _first) < (ulong)_consecutive ? (int)(number - _first)
        : _irregular.TryGetValue(number, out var position) ? position
        : -1;
}
