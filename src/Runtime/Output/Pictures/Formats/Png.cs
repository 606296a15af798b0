using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.CompilerServices;

namespace FormCompiler.Output.Pictures;

/// <summary>
/// Writes a raster as PNG, with a palette if its colours fit in one. These pictures are runs of few colours, so rows
/// are not filtered: the byte before each, which names its filter, stays 0.
/// </summary>
internal static class Png
{
    private const int LongestPalette = 256;
    private const byte BitDepth = 8;

    /// <summary>The middle of zlib's levels, of 1 to 9.</summary>
    private const int ZlibLevel = 5;

    private enum ColourType : byte
    {
        TrueColour = 2,
        Indexed = 3,
    }

    public static void Write(Raster raster, Stream stream)
    {
        stream.Write([0x89, .. "PNG\r\n\u001a\n"u8]);
        if (IndexedRows(raster) is var (rows, palette))
        {
            WriteHeader(stream, raster, ColourType.Indexed);
            WriteChunk(stream, "PLTE"u8, [.. palette.SelectMany(RedGreenBlue)]);
            WriteChunk(stream, "IDAT"u8, Compressed(rows));
        }
        else
        {
            WriteHeader(stream, raster, ColourType.TrueColour);
            WriteChunk(stream, "IDAT"u8, Compressed(TrueColourRows(raster)));
        }

        WriteChunk(stream, "IEND"u8, []);
    }

    // The three zeros stand for deflate, the usual set of filters, and no interlacing.
    private static void WriteHeader(Stream stream, Raster raster, ColourType type)
    {
        byte[] header = [.. BigEndian(raster.Width), .. BigEndian(raster.Height), BitDepth, (byte)type, 0, 0, 0];
        WriteChunk(stream, "IHDR"u8, header);
    }

    /// <summary>The pixels as indices into a palette, or null if there are too many colours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (byte[] Rows, List<int> Palette)? IndexedRows(Raster raster)
    {
        var rowLength = 1 + raster.Width;
        var rows = new byte[rowLength * raster.Height];
        var palette = new List<int>();
        var indices = new Dictionary<int, int>();

        // A run of one colour is looked up once.
        int? runColour = null;
        var runIndex = 0;
        for (var row = 0; row < raster.Height; row++)
        {
            var next = row * rowLength + 1;
            foreach (var colour in raster.Row(row))
            {
                if (colour != runColour && !indices.TryGetValue(colour, out runIndex))
                {
                    if (palette.Count == LongestPalette)
                    {
                        return null;
                    }

                    runIndex = palette.Count;
                    indices.Add(colour, runIndex);
                    palette.Add(colour);
                }

                runColour = colour;
                rows[next++] = (byte)runIndex;
            }
        }

        return (rows, palette);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static byte[] TrueColourRows(Raster raster)
    {
        var rowLength = 1 + 3 * raster.Width;
        var rows = new byte[rowLength * raster.Height];
        for (var row = 0; row < raster.Height; row++)
        {
            var next = row * rowLength + 1;
            foreach (var colour in raster.Row(row))
            {
                rows[next++] = (byte)(colour >> 16);
                rows[next++] = (byte)(colour >> 8);
                rows[next++] = (byte)colour;
            }
        }

        return rows;
    }

    private static byte[] Compressed(byte[] rows)
    {
        var options = new ZLibCompressionOptions { CompressionLevel = ZlibLevel };
        using var compressed = new MemoryStream();
        using (var zlib = new ZLibStream(compressed, options, leaveOpen: true))
        {
            zlib.Write(rows);
        }

        return compressed.ToArray();
    }

    // The length counts only the content, and the checksum covers the type as well.
    private static void WriteChunk(Stream stream, ReadOnlySpan<byte> type, ReadOnlySpan<byte> content)
    {
        byte[] chunk = [.. type, .. content];
        stream.Write(BigEndian(content.Length));
        stream.Write(chunk);
        stream.Write(BigEndian((int)Crc32.HashToUInt32(chunk)));
    }

    private static byte[] RedGreenBlue(int colour) => BigEndian(colour)[1..];

    private static byte[] BigEndian(int value) =>
        [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];
}
