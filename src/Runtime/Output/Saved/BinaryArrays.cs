using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FormCompiler.Output.Saved;

/// <summary>Writes and reads the lists in a saved solution: a 32-bit count, then the items.</summary>
internal static class BinaryArrays
{
    /// <summary>Numbers are copied this many at a time, as one span of bytes cannot cover the longest array.</summary>
    private const int ChunkLength = 1 << 20;

    public static void WriteNumbers<T>(this BinaryWriter writer, T[] numbers)
        where T : unmanaged
    {
        writer.Write(numbers.Length);
        for (var start = 0; start < numbers.Length; start += ChunkLength)
        {
            writer.Write(Chunk(numbers, start));
        }
    }

    public static T[] ReadNumbers<T>(this BinaryReader reader)
        where T : unmanaged
    {
        var numbers = new T[reader.ReadCount(Unsafe.SizeOf<T>())];
        for (var start = 0; start < numbers.Length; start += ChunkLength)
        {
            reader.BaseStream.ReadExactly(Chunk(numbers, start));
        }

        return numbers;
    }

    /// <summary>Reads numbers that must be at least 0 and below the limit.</summary>
    public static int[] ReadIndices(this BinaryReader reader, int limit)
    {
        var indices = reader.ReadNumbers<int>();
        if (indices.AsSpan().ContainsAnyExceptInRange(0, limit - 1))
        {
            throw SolutionFile.Damaged("an index is out of range");
        }

        return indices;
    }

    public static void WriteList<T>(this BinaryWriter writer, T[] items, Action<T> writeItem)
    {
        writer.Write(items.Length);
        foreach (var item in items)
        {
            writeItem(item);
        }
    }

    public static T[] ReadList<T>(this BinaryReader reader, Func<T> readItem)
    {
        var items = new T[reader.ReadCount(leastBytesEach: 1)];
        for (var i = 0; i < items.Length; i++)
        {
            items[i] = readItem();
        }

        return items;
    }

    // The check keeps a wrong count from allocating far more memory than the file has bytes.
    private static int ReadCount(this BinaryReader reader, int leastBytesEach)
    {
        var count = reader.ReadInt32();
        if (count < 0 || (long)count * leastBytesEach > reader.BaseStream.Length)
        {
            throw SolutionFile.Damaged("a list is longer than the file");
        }

        return count;
    }

    private static Span<byte> Chunk<T>(T[] numbers, int start)
        where T : unmanaged =>
        MemoryMarshal.AsBytes(numbers.AsSpan(start, Math.Min(ChunkLength, numbers.Length - start)));
}
