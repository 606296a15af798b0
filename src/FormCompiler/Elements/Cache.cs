using System.Collections.Concurrent;

namespace FormCompiler.Elements;

/// <summary>
/// Remembers a function of three small natural numbers, such as a dimension and a degree.
/// Threads that race all get the same instance.
/// </summary>
internal sealed class Cache<T>(Func<int, int, int, T> create)
    where T : class
{
    // Three arguments of this size fit in one int.
    private const int BitsPerArgument = 10;
    private const int LargestArgument = (1 << BitsPerArgument) - 1;

    // A packed key spares the JIT a dictionary and a comparer for each kind of tuple.
    private readonly ConcurrentDictionary<int, T> _values = new();

    public T Get(int first, int second, int third = 0)
    {
        if (!Fits(first) || !Fits(second) || !Fits(third))
        {
            throw new ArgumentOutOfRangeException(
                null,
                $"A dimension, degree or count must lie between 0 and {LargestArgument}."
            );
        }

        var key = (first << (2 * BitsPerArgument)) | (second << BitsPerArgument) | third;
        return _values.TryGetValue(key, out var value) ? value : _values.GetOrAdd(key, create(first, second, third));
    }

    private static bool Fits(int argument) => argument is >= 0 and <= LargestArgument;
}
