using System.Buffers.Binary;

namespace FormCompiler.Meshes.Reading;

/// <summary>How a number is stored in binary.</summary>
/// <param name="Size">1, 2, 4 or 8 bytes.</param>
/// <param name="IsFloat">Whether it is a float or a double, and not a whole number.</param>
/// <param name="IsSigned">Whether a whole number may be negative.</param>
internal sealed record BinaryNumber(int Size, bool IsFloat = false, bool IsSigned = true)
{
    /// <summary>The numbers that fill the bytes. A last one that is cut short is left out.</summary>
    public double[] Decode(ReadOnlySpan<byte> bytes, bool isBigEndian)
    {
        var numbers = new double[bytes.Length / Size];
        Span<byte> word = stackalloc byte[sizeof(ulong)];
        word.Clear();
        for (var index = 0; index < numbers.Length; index++)
        {
            bytes.Slice(index * Size, Size).CopyTo(word);
            if (isBigEndian)
            {
                word[..Size].Reverse();
            }

            numbers[index] = ValueOf(BinaryPrimitives.ReadUInt64LittleEndian(word));
        }

        return numbers;
    }

    private double ValueOf(ulong bits)
    {
        if (IsFloat)
        {
            return Size == sizeof(double)
                ? BitConverter.UInt64BitsToDouble(bits)
                : BitConverter.UInt32BitsToSingle((uint)bits);
        }

        var unusedBits = 64 - 8 * Size;
        return IsSigned ? (double)((long)(bits << unusedBits) >> unusedBits) : bits;
    }
}
