using System.Buffers.Text;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using static System.FormattableString;

namespace FormCompiler.Meshes.Reading;

/// <summary>Reads the words, numbers and lines of a file, and knows the place for an error message.</summary>
internal class TextScanner(ArraySegment<byte> content)
{
    /// <summary>A digit and a space.</summary>
    private const long FewestBytesInText = 2;

    /// <summary>Whether # begins a comment, which runs to the end of its line.</summary>
    public bool HasComments { get; init; }

    /// <summary>Whether numbers are binary at present. Binary files have parts in text.</summary>
    public bool IsBinary { get; set; }

    /// <summary>How many bytes have been read.</summary>
    public int Position { get; set; }

    /// <summary>Whether no word is left.</summary>
    public bool IsAtEnd => StartOfWord() == content.Count;

    protected ReadOnlySpan<byte> Rest => content.AsSpan(Position);

    protected virtual string Place
    {
        get
        {
            var before = content.AsSpan(0, Position);
            var line = 1 + Math.Max(before.Count((byte)'\n'), before.Count((byte)'\r'));
            return IsBinary ? Invariant($"byte {Position}") : Invariant($"line {line}");
        }
    }

    /// <summary>The rest of the line, trimmed.</summary>
    public string Line()
    {
        var end = IsBinary ? Rest.IndexOf((byte)'\n') : Rest.IndexOfAny((byte)'\n', (byte)'\r');
        var line = end < 0 ? Rest : Rest[..end];
        var endLength =
            end < 0 ? 0
            : Rest[end..].StartsWith("\r\n"u8) ? 2
            : 1;
        Position += line.Length + endLength;
        return FileContent.EncodingOf(line).GetString(line).Trim();
    }

    /// <summary>The line of the next word, from that word on.</summary>
    public string NextLine()
    {
        Position = StartOfWord();
        return Rest.IsEmpty ? throw CutShort() : Line();
    }

    public string Word()
    {
        var word = WordBytes();
        return FileContent.EncodingOf(word).GetString(word);
    }

    /// <summary>The next word, in upper case.</summary>
    public string Keyword() => Word().ToUpperInvariant();

    /// <summary>Moves past the next word if it is this one, in any letter case.</summary>
    public bool TrySkip(string keyword)
    {
        var start = Position;
        if (!IsAtEnd && Ascii.EqualsIgnoreCase(WordBytes(), keyword))
        {
            return true;
        }

        Position = start;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Integer()
    {
        var word = WordBytes();
        if (!Utf8Parser.TryParse(word, out long value, out var used) || used != word.Length)
        {
            throw Unexpected("a whole number", word);
        }

        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Tag() => AsTag(Integer());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Number()
    {
        var word = WordBytes();
        if (double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
        {
            return value;
        }

        // Fortran writes the exponent of a double with a D.
        var withE = Encoding.UTF8.GetString(word).ToUpperInvariant().Replace('D', 'E');
        return double.TryParse(withE, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            ? value
            : throw Unexpected("a number with a decimal point", word);
    }

    /// <summary>Reads so many coordinates. The others are zero.</summary>
    public Point Point(int dimension) => new(Number(), dimension > 1 ? Number() : 0, dimension > 2 ? Number() : 0);

    public ReadOnlySpan<byte> Bytes(long count)
    {
        if (count < 0 || count > Rest.Length)
        {
            throw CutShort();
        }

        var bytes = Rest[..(int)count];
        Position += bytes.Length;
        return bytes;
    }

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

    public InvalidDataException Error(string problem) => new($"at {Place}, {problem}.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int AsTag(long value) =>
        value is >= int.MinValue and <= int.MaxValue
            ? (int)value
            : throw Error("a number is too large for a tag. Use tags that fit in 32 bits");

    protected InvalidDataException CutShort()
    {
        Position = content.Count;
        return Error("the file is cut short. Save or copy it again");
    }

    protected InvalidDataException Unexpected(string expected, ReadOnlySpan<byte> word)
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected ReadOnlySpan<byte> WordBytes()
    {
        ReadOnlySpan<byte> bytes = content;
        var start = StartOfWord();
        var end = start;
        while (end < bytes.Length && bytes[end] > ' ' && !(HasComments && bytes[end] == '#'))
        {
            end++;
        }

        if (start == end)
        {
            throw CutShort();
        }

        Position = end;
        return bytes[start..end];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StartOfWord()
    {
        ReadOnlySpan<byte> bytes = content;
        var start = Position;
        while (start < bytes.Length && (bytes[start] <= ' ' || (HasComments && bytes[start] == '#')))
        {
            var length = bytes[start] == '#' ? bytes[start..].IndexOfAny((byte)'\n', (byte)'\r') : 1;
            start = length < 0 ? bytes.Length : start + length;
        }

        return start;
    }
}
