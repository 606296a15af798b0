using System.Text;
using System.Text.RegularExpressions;

namespace FormCompiler.Meshes.Reading;

/// <summary>Tells a mesh file's format by its content.</summary>
internal static partial class FormatDetection
{
    public static IMeshFormat Of(ArraySegment<byte> content, string path)
    {
        var start = content.AsSpan().TrimStart(" \t\r\n"u8);
        if (start.StartsWith("<"u8))
        {
            return OfXml(content);
        }

        if (start.StartsWith(Hdf5File.Signature))
        {
            return new SourceFormat(ReadHdf5);
        }

        if (NetCdfFile.IsIn(content))
        {
            return new SourceFormat((bytes, _) => new ExodusReader(new NetCdfFile(bytes)).Read());
        }

        return OfText(content) is { } read ? new SourceFormat(read) : throw ForeignFormats.Refusal(start, path);
    }

    private static IMeshFormat OfXml(ArraySegment<byte> content)
    {
        using var reader = SafeXml.Open(content);
        reader.MoveToContent();
        return reader.LocalName.ToUpperInvariant() switch
        {
            "XDMF" => new XdmfFormat(),
            "DOLFIN" => new DolfinFormat(),
            "VTKFILE" => new SourceFormat((bytes, _) => VtuReader.Read(bytes)),
            _ => throw ForeignFormats.Unknown($"it is XML with the root <{FileContent.Excerpt(reader.LocalName)}>"),
        };
    }

    private static MeshSource ReadHdf5(ArraySegment<byte> content, string path)
    {
        using var file = Hdf5File.Open(FileContent.AsStream(content), Path.GetFileName(path));
        if (file.Has(MedReader.MeshesGroup))
        {
            return new MedReader(file).Read();
        }

        if (ExodusReader.HasNodes(file))
        {
            return new ExodusReader(file).Read();
        }

        throw file.Has("CGNSLibraryVersion")
            ? ForeignFormats.Unread("a CGNS file")
            : new InvalidDataException("it is a bare HDF5 file. Load the XDMF file that describes it.");
    }

    private static Func<ArraySegment<byte>, string, MeshSource>? OfText(ArraySegment<byte> content)
    {
        if (VtkReader.IsIn(content))
        {
            return (bytes, _) => new VtkReader(bytes).Read();
        }

        // Other sections, such as comments, may come before this one.
        if (content.AsSpan().IndexOf("$MeshFormat"u8) >= 0)
        {
            return (bytes, _) => GmshFormat.Read(bytes);
        }

        var scanner = new TextScanner(content) { HasComments = true };
        return (scanner.IsAtEnd ? "" : scanner.Keyword()) switch
        {
            "MESHVERSIONFORMATTED" => (bytes, _) => new MeditReader(bytes).Read(),
            "-1" => (bytes, _) => new UnvReader(bytes).Read(),
            "0" when scanner.TrySkip("1") => (bytes, _) => new ComsolReader(bytes).Read(),
            ['*', ..] and not "*KEYWORD" => (bytes, path) => new AbaqusReader(path).Read(bytes),
            _ when HasNastranCard(content) => (bytes, path) => new NastranReader(path).Read(bytes),
            _ => null,
        };
    }

    private static bool HasNastranCard(ArraySegment<byte> content)
    {
        using var reader = new StreamReader(FileContent.AsStream(content), Encoding.Latin1);
        while (reader.ReadLine() is { } line)
        {
            if (NastranCard().IsMatch(line))
            {
                return true;
            }
        }

        return false;
    }

    [GeneratedRegex(
        @"^(\s{0,8}BEGIN\s+BULK|GRID\*?[ ,\t]+[0-9]|INCLUDE\s+')",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NastranCard();
}
