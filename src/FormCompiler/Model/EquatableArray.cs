using System.Collections;

namespace FormCompiler.Compiler.Model;

/// <summary>
/// An immutable list that is equal to any other with the same items, so that records which hold one compare by value.
/// </summary>
internal sealed class EquatableArray<T>(IEnumerable<T> items) : IReadOnlyList<T>
{
    private readonly T[] _items = [.. items];

    public static EquatableArray<T> Empty { get; } = new([]);

    public int Count => _items.Length;

    public T this[int index] => _items[index];

    public override bool Equals(object? obj) => obj is EquatableArray<T> other && _items.SequenceEqual(other._items);

    public override int GetHashCode() =>
        _items.Aggregate(0, (hash, item) => unchecked(31 * hash + (item?.GetHashCode() ?? 0)));

    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)_items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
