using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace FormCompiler.Output.Vtk;

/// <summary>
/// Writes a DataArray element of a VTK XML file. Its text is a header and then blocks that are compressed with zlib,
/// and the two are put into base 64 separately.
/// </summary>
internal static class VtkDataArray
{
    private const int ValuesPerBlock = 1 << 16;

    /// <summary>One of zlib's fastest levels, of 1 to 9.</summary>
    private const int ZlibLevel = 2;

    /// <summary>A multiple of 3, so that base 64 needs no padding between pieces of this many bytes.</summary>
    private const int Base64PieceBytes = 3 * 4096;

    /// <summary>Writes doubles, ints or bytes that are laid out as [tuple, component].</summary>
    public static void WriteDataArray<T>(this TextWriter writer, string name, T[] values, int components = 1)
        where T : unmanaged
    {
        var type = values switch
        {
            double[] => "Float64",
            int[] => "Int32",
            _ => "UInt8",
        };
        var shape =
            components == 1
                ? Invariant($"NumberOfTuples=\"{values.Length}\"")
                : Invariant($"NumberOfComponents=\"{components}\"");

        using var blocks = new MemoryStream();
        var header = Compress(values, blocks);
        writer.Write($"<DataArray type=\"{type}\" Name=\"{Markup.Escape(name)}\" {shape} format=\"binary\">");
        WriteBase64(writer, MemoryMarshal.AsBytes(header.AsSpan()));
        WriteBase64(writer, blocks.GetBuffer().AsSpan(0, (int)blocks.Length));
        writer.WriteLine("</DataArray>");
    }

    /// <summary>Writes the compressed blocks to a stream, and returns their header.</summary>
    private static long[] Compress<T>(T[] values, MemoryStream blocks)
        where T : unmanaged
    {
        var options = new ZLibCompressionOptions { CompressionLevel = ZlibLevel };
        var compressedSizes = new List<long>();
        for (var start = 0; start < values.Length; start += ValuesPerBlock)
        {
            var block = values.AsSpan(start, Math.Min(ValuesPerBlock, values.Length - start));
            var lengthBefore = blocks.Length;
            using (var zlib = new ZLibStream(blocks, options, leaveOpen: true))
            {
                zlib.Write(MemoryMarshal.AsBytes(block));
            }

            compressedSizes.Add(blocks.Length - lengthBefore);
        }

        var fullBlockSize = ValuesPerBlock * Unsafe.SizeOf<T>();
        var partialBlockSize = values.Length % ValuesPerBlock * Unsafe.SizeOf<T>();
        return [compressedSizes.Count, fullBlockSize, partialBlockSize, .. compressedSizes];
    }

    private static void WriteBase64(TextWriter writer, ReadOnlySpan<byte> bytes)
    {
        for (var start = 0; start < bytes.Length; start += Base64PieceBytes)
        {
            var piece = bytes.Slice(start, Math.Min(Base64PieceBytes, bytes.Length - start));
            writer.Write(Convert.ToBase64String(piece));
        }
    }
}
