using System.Runtime.CompilerServices;

namespace FormCompiler.Meshes.Reading;

/// <summary>
/// Maps a file's node numbers, which may have gaps and come in any order, to positions in its list of nodes. The first
/// nodes, for as long as they are numbered consecutively, need no table.
/// </summary>
internal sealed class NodeNumbers
{
    private readonly Dictionary<long, int> _irregular = [];
    private long _firstNumber;
    private int _consecutiveCount;

    /// <summary>Gives the next position to a number, unless it has one.</summary>
    public bool TryAdd(long number)
    {
        if (_consecutiveCount == 0)
        {
            _firstNumber = number;
        }

        if (_irregular.Count == 0 && number == _firstNumber + _consecutiveCount)
        {
            _consecutiveCount++;
            return true;
        }

        return Find(number) < 0 && _irregular.TryAdd(number, _consecutiveCount + _irregular.Count);
    }

    /// <summary>The position of a number, or −1 if it has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(long number)
    {
        var offset = number - _firstNumber;
        if ((ulong)offset < (ulong)_consecutiveCount)
        {
            return (int)offset;
        }

        return _irregular.TryGetValue(number, out var position) ? position : -1;
    }
}
