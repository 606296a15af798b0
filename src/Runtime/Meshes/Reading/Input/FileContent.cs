using System.IO.Compression;
using System.Text;
using System.Text.Unicode;
using static System.FormattableString;

namespace FormCompiler.Meshes.Reading;

/// <summary>
/// Gets the bytes of a file: unpacked, without a byte-order mark, and with UTF-16 or UTF-32 turned into UTF-8.
/// </summary>
internal static class FileContent
{
    /// <summary>The content must fit in one array.</summary>
    private const long MostBytes = 2_000_000_000;

    /// <summary>Keeps the memory that packed data can claim in proportion to the size of its file.</summary>
    private const long MostExpansion = 200;

    /// <summary>So little memory does no harm, however small the file that claims it.</summary>
    private const long BytesAlwaysAllowed = 64_000_000;

    /// <summary>The expansion is checked after each block of this size.</summary>
    private const int BlockBytes = 1 << 16;

    /// <summary>Keeps a quotation from swamping its message.</summary>
    private const int LongestExcerpt = 60;

    private const int WesternCodePage = 1252;

    private static ReadOnlySpan<byte> GzipSignature => [0x1F, 0x8B];

    public static ArraySegment<byte> Read(string path)
    {
        var file = new FileInfo(path);
        if (file.Exists && file.Length > MostBytes)
        {
            throw new InvalidDataException(
                Invariant($"it has {file.Length:N0} bytes, and the limit is {MostBytes:N0}. ")
                    + "Save it in a binary format, or load a coarser mesh and refine it."
            );
        }

        ArraySegment<byte> content = File.ReadAllBytes(path);
        if (content.AsSpan().StartsWith(GzipSignature))
        {
            content = Unpack(content);
        }

        return AsUtf8(content);
    }

    /// <summary>The most bytes that a file of this size may stand for.</summary>
    public static long ExpansionLimit(long fileBytes) =>
        Math.Clamp(MostExpansion * fileBytes, BytesAlwaysAllowed, MostBytes);

    /// <summary>Refuses data that would unpack to more than any real mesh does.</summary>
    public static void CheckExpansion(double unpackedBytes, long packedBytes)
    {
        var limit = ExpansionLimit(packedBytes);
        if (unpackedBytes > limit)
        {
            throw new InvalidDataException(
                Invariant($"its data would unpack to more than {limit:N0} bytes, ")
                    + Invariant($"the limit for a file of {packedBytes:N0}. ")
                    + "If it is a real mesh, save it without compression."
            );
        }
    }

    /// <summary>UTF-8 if the text can be that, and otherwise the Western code page of Windows.</summary>
    public static Encoding EncodingOf(ReadOnlySpan<byte> text) =>
        Utf8.IsValid(text) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!;

    public static Stream AsStream(ArraySegment<byte> content) =>
        new MemoryStream(content.Array!, content.Offset, content.Count, writable: false);

    /// <summary>A piece of a file, made short and printable for a message.</summary>
    public static string Excerpt(string text) =>
        string.Concat(text.Take(LongestExcerpt).Select(letter => char.IsControl(letter) ? '?' : letter));

    private static ArraySegment<byte> Unpack(ArraySegment<byte> packed)
    {
        using var gzip = new GZipStream(AsStream(packed), CompressionMode.Decompress);
        var unpacked = new MemoryStream();
        var block = new byte[BlockBytes];
        while (true)
        {
            var count = ReadBlock(gzip, block, unpacked.Length);
            if (count == 0)
            {
                return new(unpacked.GetBuffer(), 0, (int)unpacked.Length);
            }

            CheckExpansion(unpacked.Length + count, packed.Count);
            unpacked.Write(block, 0, count);
        }
    }

    private static int ReadBlock(GZipStream gzip, byte[] block, long bytesSoFar)
    {
        try
        {
            return gzip.Read(block);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException(
                Invariant($"its gzip data is damaged, after {bytesSoFar} unpacked bytes. Pack or copy it again."),
                error
            );
        }
    }

    private static ArraySegment<byte> AsUtf8(ArraySegment<byte> content)
    {
        if (WideEncodingOf(content) is { } wide)
        {
            content = Encoding.Convert(wide, Encoding.UTF8, content.Array!, content.Offset, content.Count);
        }

        while (content.AsSpan().StartsWith(Encoding.UTF8.Preamble))
        {
            content = content[Encoding.UTF8.Preamble.Length..];
        }

        return content;
    }

    /// <summary>UTF-32 or UTF-16 by its byte-order mark, UTF-16 by the zeros between its letters, or null.</summary>
    private static Encoding? WideEncodingOf(ReadOnlySpan<byte> content) =>
        content switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
}
