using static System.FormattableString;

namespace FormCompiler.Meshes.Reading;

/// <summary>Gmsh's MSH format. The header, in the section $MeshFormat, chooses the reader for the rest.</summary>
internal static class GmshFormat
{
    /// <summary>A binary header holds the integer 1, which reads as this in the other byte order.</summary>
    private const int ByteSwappedOne = 1 << 24;

    /// <param name="content">The file.</param>
    /// <param name="numbersEntities">See <see cref="Gmsh4Reader.NumbersEntities"/>.</param>
    public static MeshSource Read(ArraySegment<byte> content, bool numbersEntities = false)
    {
        var scanner = new GmshScanner(content);
        while (scanner.OpenSection() && scanner.Section != "MeshFormat")
        {
            scanner.SkipSection();
        }

        return ReadHeader(scanner, numbersEntities).Read();
    }

    private static GmshReader ReadHeader(GmshScanner scanner, bool numbersEntities)
    {
        var version = scanner.Real();
        var isBinary = scanner.Int() != 0;
        var sizeWidth = scanner.Int();
        if (isBinary)
        {
            scanner.IsBinary = true;
            scanner.Line();
            var one = scanner.Int();
            if (one is not (1 or ByteSwappedOne) || sizeWidth is not (sizeof(int) or sizeof(long)))
            {
                throw scanner.Error("the binary header is damaged. Save the mesh again, and copy it as a binary file");
            }

            scanner.IsBigEndian = one == ByteSwappedOne;
            scanner.SizeWidth = sizeWidth;
            scanner.LabelWidth = version == 4.1 ? sizeWidth : sizeof(int);
        }

        scanner.CloseSection();
        return version switch
        {
            >= 2 and < 3 => new Gmsh2Reader(scanner),
            4 or 4.1 => new Gmsh4Reader(scanner, version) { NumbersEntities = numbersEntities },
            _ => throw scanner.Error(
                Invariant($"version {version} is not supported. Save the mesh as 4.1 or 2.2 (gmsh -format msh41)")
            ),
        };
    }
}
