using System.Runtime.CompilerServices;

namespace FormCompiler.LinearSolvers.Ordering;

/// <summary>
/// A binary heap of nodes, greatest gain first. Unlike PriorityQueue it runs optimised from its first call.
/// </summary>
internal sealed class GainHeap
{
    // The gain is in the upper half of an item and the node in the lower. The root is item 1.
    private long[] _items = new long[64];

    public int Count { get; private set; }

    public void Clear() => Count = 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Push(int gain, int node)
    {
        if (++Count == _items.Length)
        {
            Array.Resize(ref _items, 2 * Count);
        }

        var heap = _items;
        var item = ((long)gain << 32) | (uint)node;
        var place = Count;
        for (; place > 1 && heap[place >> 1] < item; place >>= 1)
        {
            heap[place] = heap[place >> 1];
        }

        heap[place] = item;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Pop(out int gain)
    {
        var heap = _items;
        var top = heap[1];
        var item = heap[Count--];
        var place = 1;
        for (var child = 2; child <= Count; place = child, child *= 2)
        {
            child += heap[child + 1] > heap[child] ? 1 : 0;
            if (heap[child] <= item)
            {
                break;
            }

            heap[place] = heap[child];
        }

        heap[place] = item;
        gain = (int)(top >> 32);
        return (int)top;
    }
}
