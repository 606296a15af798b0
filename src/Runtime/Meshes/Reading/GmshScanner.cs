using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using static System.FormattableString;

namespace FormCompiler.Meshes.Reading;

/// <summary>Reads the numbers and words of a Gmsh file, as text or as binary, and knows the place for an error message.</summary>
internal sealed class GmshScanner(ArraySegment<byte> content)
{
    private int _position;

    /// <summary>Whether numbers are binary at present. Binary files have parts in text.</summary>
    public bool IsBinary { get; set; }

    public bool IsBigEndian { get; set; }

    /// <summary>The bytes of a binary size_t.</summary>
    public int SizeWidth { get; set; } = 8;

    public string Section { get; private set; } = "";

    private ReadOnlySpan<byte> Rest => content.AsSpan(_position);

    /// <summary>Moves past the line that opens the next section. Text between sections is ignored.</summary>
    public bool OpenSection()
    {
        while (!Rest.IsEmpty)
        {
            if (Line() is ['$', .. var name] && !name.StartsWith("End", StringComparison.Ordinal))
            {
                Section = name;
                return true;
            }
        }

        return false;
    }

    /// <summary>Moves past the end of the section, which must come next.</summary>
    public void CloseSection()
    {
        var word = Word();
        if (!word.SequenceEqual(Encoding.UTF8.GetBytes("$End" + Section)))
        {
            throw Unexpected("$End" + Section, word);
        }
    }

    public void SkipSection()
    {
        var end = Rest.IndexOf(Encoding.UTF8.GetBytes("$End" + Section));
        _position += end >= 0 ? end : throw CutShort();
        Line();
    }

    /// <summary>The rest of the line, trimmed.</summary>
    public string Line()
    {
        var end = IsBinary ? Rest.IndexOf((byte)'\n') : Rest.IndexOfAny((byte)'\n', (byte)'\r');
        var line = end < 0 ? Rest : Rest[..end];
        _position += end < 0 ? line.Length : end + 1;
        return FileContent.EncodingOf(line).GetString(line).Trim();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Int() =>
        IsBinary ? (int)Bits(4)
        : Whole() is >= int.MinValue and <= int.MaxValue and var value ? (int)value
        : throw Error("a number is too large for a tag. Use tags that fit in 32 bits");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Size() => IsBinary ? Bits(SizeWidth) : Whole();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Real()
    {
        if (IsBinary)
        {
            return BitConverter.Int64BitsToDouble(Bits(8));
        }

        var word = Word();
        return double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw Unexpected("a number with a decimal point", word);
    }

    /// <summary>Checks that the rest of the file has room for so many items, each of at least so many numbers.</summary>
    public int Count(long count, int numbersEach, string items) =>
        count >= 0 && count <= Rest.Length / ((IsBinary ? 4L : 2L) * numbersEach)
            ? (int)count
            : throw Error(
                Invariant(
                    $"it announces {count} {items}, which the remaining {Rest.Length} bytes cannot hold. The file is cut short or damaged; save or copy it again"
                )
            );

    public void SkipReals(int count)
    {
        for (var index = 0; index < count; index++)
        {
            Real();
        }
    }

    public InvalidDataException Error(string problem)
    {
        var before = content.AsSpan(0, _position);
        var place = IsBinary
            ? Invariant($"byte {_position}")
            : Invariant($"line {1 + Math.Max(before.Count((byte)'\n'), before.Count((byte)'\r'))}");
        return new($"at {place}, in ${FileContent.Excerpt(Section)}, {problem}.");
    }

    private InvalidDataException CutShort()
    {
        _position = content.Count;
        return Error("the file is cut short. Save or copy it again");
    }

    private InvalidDataException Unexpected(string expected, ReadOnlySpan<byte> word) =>
        Rest.IsEmpty
            ? CutShort()
            : Error(
                $"{expected} was expected, but there is \"{FileContent.Excerpt(Encoding.UTF8.GetString(word))}\". Check the counts before it, or save the mesh again"
            );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Bits(int width)
    {
        var bytes = content.Count - _position >= width ? content.AsSpan(_position) : throw CutShort();
        _position += width;
        return width == 4
            ? IsBigEndian
                ? BinaryPrimitives.ReadInt32BigEndian(bytes)
                : BinaryPrimitives.ReadInt32LittleEndian(bytes)
            : IsBigEndian
                ? BinaryPrimitives.ReadInt64BigEndian(bytes)
                : BinaryPrimitives.ReadInt64LittleEndian(bytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Whole()
    {
        var word = Word();
        return System.Buffers.Text.Utf8Parser.TryParse(word, out long value, out var used) && used == word.Length
            ? value
            : throw Unexpected("a whole number", word);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<byte> Word()
    {
        ReadOnlySpan<byte> bytes = content;
        var start = _position;
        while (start < bytes.Length && bytes[start] <= ' ')
        {
            start++;
        }

        var end = start;
        while (end < bytes.Length && bytes[end] > ' ')
        {
            end++;
        }

        _position = end;
        return end < bytes.Length || bytes[start..] is [(byte)'$', ..] ? bytes[start..end] : throw CutShort();
    }
}
