using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;

namespace FormCompiler.Meshes.Reading;

/// <summary>
/// Reads the sections and numbers of an MSH file, as text or as binary. A section runs from $Name to $EndName.
/// </summary>
internal sealed class GmshScanner(ArraySegment<byte> content) : TextScanner(content)
{
    public bool IsBigEndian { get; set; }

    /// <summary>The bytes of a binary size_t.</summary>
    public int SizeWidth { get; set; }

    /// <summary>The bytes of a binary label, which is a size_t in version 4.1 and an int before.</summary>
    public int LabelWidth { get; set; }

    /// <summary>The name of the section that was last opened.</summary>
    public string Section { get; private set; } = "";

    protected override string Place => $"{base.Place}, in ${FileContent.Excerpt(Section)}";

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
        var word = WordBytes();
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

        Position += end;
        Line();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Int() => AsTag(Integer(sizeof(int)));

    /// <summary>Reads a size_t.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Size() => Integer(SizeWidth);

    /// <summary>Reads the number by which the file knows a node or an element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Label() => Integer(LabelWidth);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Real() =>
        IsBinary ? BitConverter.Int64BitsToDouble(BinaryInteger(sizeof(double))) : NotAtEnd(Number());

    /// <summary>Reads a size_t that counts items, and checks it as <see cref="TextScanner.CheckCount"/> does.</summary>
    public int Count(int numbersEach, string items) => CheckCount(Size(), numbersEach, items);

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Integer(int binaryWidth) => IsBinary ? BinaryInteger(binaryWidth) : NotAtEnd(Integer());

    // Only the end of a section may end the file. A number there may have lost some of its digits.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T NotAtEnd<T>(T number) => Rest.IsEmpty ? throw CutShort() : number;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long BinaryInteger(int width)
    {
        var bytes = Bytes(width);
        if (width == sizeof(int))
        {
            return IsBigEndian
                ? BinaryPrimitives.ReadInt32BigEndian(bytes)
                : BinaryPrimitives.ReadInt32LittleEndian(bytes);
        }

        return IsBigEndian ? BinaryPrimitives.ReadInt64BigEndian(bytes) : BinaryPrimitives.ReadInt64LittleEndian(bytes);
    }
}
