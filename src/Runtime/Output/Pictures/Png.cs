using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.CompilerServices;

namespace FormCompiler.Output.Pictures;

/// <summary>Writes PNG, with a palette if the colours fit in one. Rows are not filtered: these pictures are runs of few colours.</summary>
internal static class Png
{
    private const int PaletteLength = 256;

    public static void Write(Raster raster, Stream stream)
    {
        var palette = new Dictionary<int, int>();
        var indexed = IndexedRows(raster, palette);
        stream.Write([0x89, .. "PNG\r\n\u001a\n"u8]);
        WriteChunk(
            stream,
            "IHDR"u8,
            [.. BigEndian(raster.Width), .. BigEndian(raster.Height), 8, indexed is null ? (byte)2 : (byte)3, 0, 0, 0]
        );
        if (indexed is not null)
        {
            WriteChunk(
                stream,
                "PLTE"u8,
                [.. palette.OrderBy(entry => entry.Value).SelectMany(entry => BigEndian(entry.Key)[1..])]
            );
        }

        using var compressed = new MemoryStream();
        using (
            var zlib = new ZLibStream(compressed, new ZLibCompressionOptions { CompressionLevel = 5 }, leaveOpen: true)
        )
        {
            zlib.Write(indexed ?? ColourRows(raster));
        }

        WriteChunk(stream, "IDAT"u8, compressed.ToArray());
        WriteChunk(stream, "IEND"u8, []);
    }

    /// <summary>Null if there are too many colours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static byte[]? IndexedRows(Raster raster, Dictionary<int, int> palette)
    {
        var (rows, colour, index) = (new byte[(1 + raster.Width) * raster.Height], -1, 0);
        for (var row = 0; row < raster.Height; row++)
        {
            var next = row * (1 + raster.Width) + 1;
            foreach (var pixel in raster.Pixels.AsSpan(row * raster.Width, raster.Width))
            {
                if (
                    pixel != colour
                    && !palette.TryGetValue(colour = pixel, out index)
                    && (palette[colour] = index = palette.Count) == PaletteLength
                )
                {
                    return null;
                }

                rows[next++] = (byte)index;
            }
        }

        return rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static byte[] ColourRows(Raster raster)
    {
        var rows = new byte[(1 + 3 * raster.Width) * raster.Height];
        for (var pixel = 0; pixel < raster.Pixels.Length; pixel++)
        {
            var (first, colour) = (3 * pixel + pixel / raster.Width + 1, raster.Pixels[pixel]);
            (rows[first], rows[first + 1], rows[first + 2]) = ((byte)(colour >> 16), (byte)(colour >> 8), (byte)colour);
        }

        return rows;
    }

    private static void WriteChunk(Stream stream, ReadOnlySpan<byte> type, ReadOnlySpan<byte> content)
    {
        byte[] chunk = [.. type, .. content];
        stream.Write([.. BigEndian(content.Length), .. chunk, .. BigEndian((int)Crc32.HashToUInt32(chunk))]);
    }

    private static byte[] BigEndian(int value) =>
        [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];
}
