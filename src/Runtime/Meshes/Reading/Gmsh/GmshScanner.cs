using System.Buffers.Binary;
using System.Buffers.Text;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using static System.FormattableString;

namespace FormCompiler.Meshes.Reading;

/// <summary>
/// Reads the sections, numbers and lines of an MSH file, as text or as binary, and knows the place for an error
/// message. A section runs from $Name to $EndName.
/// </summary>
internal sealed class GmshScanner(ArraySegment<byte> content)
{
    /// <summary>A digit and a space.</summary>
    private const long FewestBytesInText = 2;

    private int _position;

    /// <summary>Whether numbers are binary at present. Binary files have parts in text.</summary>
    public bool IsBinary { get; set; }

    public bool IsBigEndian { get; set; }

    /// <summary>The bytes of a binary size_t.</summary>
    public int SizeWidth { get; set; }

    /// <summary>The bytes of a binary label, which is a size_t in version 4.1 and an int before.</summary>
    public int LabelWidth { get; set; }

    /// <summary>The name of the section that was last opened.</summary>
    public string Section { get; private set; } = "";

    private ReadOnlySpan<byte> Rest => content.AsSpan(_position);

    private string EndOfSection => "$End" + Section;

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
        if (!word.SequenceEqual(Encoding.UTF8.GetBytes(EndOfSection)))
        {
            throw Unexpected(EndOfSection, word);
        }
    }

    /// <summary>Moves past the end of the section, wherever that is.</summary>
    public void SkipSection()
    {
        var end = Rest.IndexOf(Encoding.UTF8.GetBytes(EndOfSection));
        if (end < 0)
        {
            throw CutShort();
        }

        _position += end;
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
    public int Int()
    {
        var value = Integer(sizeof(int));
        if (value is < int.MinValue or > int.MaxValue)
        {
            throw Error("a number is too large for a tag. Use tags that fit in 32 bits");
        }

        return (int)value;
    }

    /// <summary>Reads a size_t.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Size() => Integer(SizeWidth);

    /// <summary>Reads the number by which the file knows a node or an element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Label() => Integer(LabelWidth);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Real()
    {
        if (IsBinary)
        {
            return BitConverter.Int64BitsToDouble(BinaryInteger(sizeof(double)));
        }

        var word = Word();
        if (!double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
        {
            throw Unexpected("a number with a decimal point", word);
        }

        return value;
    }

    /// <summary>Reads a size_t that counts items, and checks it as <see cref="CheckCount"/> does.</summary>
    public int Count(int numbersEach, string items) => CheckCount(Size(), numbersEach, items);

    /// <summary>
    /// Checks that the rest of the file has room for so many items, each of at least so many numbers. A damaged count
    /// is thus refused before anything is allocated for it.
    /// </summary>
    public int CheckCount(long count, int numbersEach, string items)
    {
        var fewestBytesEach = numbersEach * (IsBinary ? sizeof(int) : FewestBytesInText);
        if (count < 0 || count > Rest.Length / fewestBytesEach)
        {
            throw Error(
                Invariant($"it announces {count} {items}, which the remaining {Rest.Length} bytes cannot hold. ")
                    + "The file is cut short or damaged; save or copy it again"
            );
        }

        return (int)count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SkipInts(int count)
    {
        for (var index = 0; index < count; index++)
        {
            Int();
        }
    }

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
        var line = 1 + Math.Max(before.Count((byte)'\n'), before.Count((byte)'\r'));
        var place = IsBinary ? Invariant($"byte {_position}") : Invariant($"line {line}");
        return new($"at {place}, in ${FileContent.Excerpt(Section)}, {problem}.");
    }

    private InvalidDataException CutShort()
    {
        _position = content.Count;
        return Error("the file is cut short. Save or copy it again");
    }

    private InvalidDataException Unexpected(string expected, ReadOnlySpan<byte> word)
    {
        if (Rest.IsEmpty)
        {
            return CutShort();
        }

        var found = FileContent.Excerpt(Encoding.UTF8.GetString(word));
        return Error(
            $"{expected} was expected, but there is \"{found}\". Check the counts before it, or save the mesh again"
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Integer(int binaryWidth) => IsBinary ? BinaryInteger(binaryWidth) : TextInteger();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long BinaryInteger(int width)
    {
        var bytes = content.AsSpan(_position);
        if (bytes.Length < width)
        {
            throw CutShort();
        }

        _position += width;
        if (width == sizeof(int))
        {
            return IsBigEndian
                ? BinaryPrimitives.ReadInt32BigEndian(bytes)
                : BinaryPrimitives.ReadInt32LittleEndian(bytes);
        }

        return IsBigEndian ? BinaryPrimitives.ReadInt64BigEndian(bytes) : BinaryPrimitives.ReadInt64LittleEndian(bytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long TextInteger()
    {
        var word = Word();
        if (!Utf8Parser.TryParse(word, out long value, out var used) || used != word.Length)
        {
            throw Unexpected("a whole number", word);
        }

        return value;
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

        // Only the end of a section may end the file. A number there may have lost some of its digits.
        if (end == bytes.Length && bytes[start..] is not [(byte)'$', ..])
        {
            throw CutShort();
        }

        _position = end;
        return bytes[start..end];
    }
}
