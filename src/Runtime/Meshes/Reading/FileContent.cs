using System.IO.Compression;
using System.Text;
using static System.FormattableString;

namespace FormCompiler.Meshes.Reading;

/// <summary>Gets the bytes of a file: unpacked, without a byte-order mark, and with UTF-16 or UTF-32 turned into UTF-8.</summary>
internal static class FileContent
{
    public const long MostBytes = 2_000_000_000;

    private const long MostExpansion = 200;
    private const long AlwaysAllowed = 64_000_000;

    public static ArraySegment<byte> Read(string path)
    {
        if (new FileInfo(path) is { Exists: true, Length: > MostBytes and var length })
        {
            throw new InvalidDataException(
                Invariant(
                    $"it has {length:N0} bytes, and the limit is {MostBytes:N0}. Save it in a binary format, or load a coarser mesh and refine it."
                )
            );
        }

        ArraySegment<byte> content = File.ReadAllBytes(path);
        return AsUtf8(content.AsSpan() is [0x1F, 0x8B, ..] ? Unpack(content) : content);
    }

    /// <summary>Refuses data that would unpack to more than any real mesh does.</summary>
    public static void CheckExpansion(double unpacked, long packed)
    {
        var limit = Math.Clamp(MostExpansion * packed, AlwaysAllowed, MostBytes);
        if (unpacked > limit)
        {
            throw new InvalidDataException(
                Invariant(
                    $"its data would unpack to more than {limit:N0} bytes, the limit for a file of {packed:N0}. If it is a real mesh, save it without compression."
                )
            );
        }
    }

    /// <summary>UTF-8 if the text can be that, and otherwise the Western code page of Windows.</summary>
    public static Encoding EncodingOf(ReadOnlySpan<byte> text) =>
        System.Text.Unicode.Utf8.IsValid(text) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static Stream AsStream(ArraySegment<byte> content) =>
        new MemoryStream(content.Array!, content.Offset, content.Count, writable: false);

    /// <summary>A piece of a file, made short and printable for a message.</summary>
    public static string Excerpt(string text) =>
        string.Concat(text.Take(60).Select(letter => char.IsControl(letter) ? '?' : letter));

    private static ArraySegment<byte> Unpack(ArraySegment<byte> packed)
    {
        using var gzip = new GZipStream(AsStream(packed), CompressionMode.Decompress);
        var (unpacked, block) = (new MemoryStream(), new byte[1 << 16]);
        for (int count; (count = ReadBlock()) > 0; )
        {
            CheckExpansion(unpacked.Length + count, packed.Count);
            unpacked.Write(block, 0, count);
        }

        return new(unpacked.GetBuffer(), 0, (int)unpacked.Length);

        int ReadBlock()
        {
            try
            {
                return gzip.Read(block);
            }
            catch (InvalidDataException error)
            {
                throw new InvalidDataException(
                    Invariant(
                        $"its gzip data is damaged, after {unpacked.Length} unpacked bytes. Pack or copy it again."
                    ),
                    error
                );
            }
        }
    }

    private static ArraySegment<byte> AsUtf8(ArraySegment<byte> content)
    {
        var wide = content.AsSpan() switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        content = wide is null
            ? content
            : Encoding.Convert(wide, Encoding.UTF8, content.Array!, content.Offset, content.Count);
        while (content.AsSpan().StartsWith(Encoding.UTF8.Preamble))
        {
            content = content[Encoding.UTF8.Preamble.Length..];
        }

        return content;
    }
}
