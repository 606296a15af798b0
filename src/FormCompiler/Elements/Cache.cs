using System.Collections.Concurrent;

namespace FormCompiler.Elements;

/// <summary>Remembers a function of three small natural numbers. Threads that race all get the same instance.</summary>
internal sealed class Cache<T>(Func<int, int, int, T> create)
    where T : class
{
    private const int Bits = 10;

    // A packed key spares the JIT a dictionary and a comparer for each kind of tuple.
    private readonly ConcurrentDictionary<int, T> _values = new();

    public T Get(int first, int second, int third = 0)
    {
        if ((first | second | third) >> Bits != 0)
        {
            throw new ArgumentOutOfRangeException(
                null,
                $"A dimension, degree or count must lie between 0 and {(1 << Bits) - 1}."
            );
        }

        var key = (((first << Bits) | second) << Bits) | third;
        return _values.TryGetValue(key, out var value) ? value : _values.GetOrAdd(key, create(first, second, third));
    }
}
