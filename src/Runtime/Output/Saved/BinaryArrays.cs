using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FormCompiler.Output.Saved;

/// <summary>Lists in a saved solution: a 32-bit count, then the items.</summary>
internal static class BinaryArrays
{
    // A span of bytes is shorter than the longest array of doubles.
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

    public static int[] ReadIndices(this BinaryReader reader, int limit)
    {
        var indices = reader.ReadNumbers<int>();
        return indices.AsSpan().ContainsAnyExceptInRange(0, limit - 1)
            ? throw SolutionFile.Damaged("an index is out of range")
            : indices;
    }

    public static void WriteList<T>(this BinaryWriter writer, T[] items, Action<T> write)
    {
        writer.Write(items.Length);
        Array.ForEach(items, write);
    }

    public static T[] ReadList<T>(this BinaryReader reader, Func<T> read) =>
        [.. Enumerable.Range(0, reader.ReadCount(1)).Select(_ => read())];

    private static int ReadCount(this BinaryReader reader, int bytesEach) =>
        reader.ReadInt32() is >= 0 and var count && (long)count * bytesEach <= reader.BaseStream.Length
            ? count
            : throw SolutionFile.Damaged("a list is longer than the file");

    private static Span<byte> Chunk<T>(T[] numbers, int start)
        where T : unmanaged =>
        MemoryMarshal.AsBytes(numbers.AsSpan(start, Math.Min(ChunkLength, numbers.Length - start)));
}
