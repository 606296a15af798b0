using System.Runtime.CompilerServices;

namespace FormCompiler.LinearSolvers.Ordering;

/// <summary>A growing list whose length can be set and whose items are a span.</summary>
internal sealed class IntList
{
    private int[] _items = new int[64];

    public int Count { get; set; }

    public Span<int> Items => new(_items, 0, Count);

    public ref int this[int index] => ref _items[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int item)
    {
        if (Count == _items.Length)
        {
            Array.Resize(ref _items, 2 * Count);
        }

        _items[Count++] = item;
    }
}
