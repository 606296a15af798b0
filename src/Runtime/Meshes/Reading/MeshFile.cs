using System.Text;
using System.Xml;

namespace FormCompiler.Meshes.Reading;

/// <summary>Hands a file to the format that its content shows, and puts the file's name into every refusal.</summary>
internal static class MeshFile
{
    /// <summary>A file in an unknown format is quoted this far, so that its owner can recognise it.</summary>
    private const int QuotedBytes = 24;

    private static ReadOnlySpan<byte> Hdf5Signature => [0x89, (byte)'H', (byte)'D', (byte)'F'];

    public static Mesh Load(string path, bool isStraight) =>
        Read(path, content => FormatOf(content).Load(content, path, isStraight));

    public static Mesh AddRegions(Mesh mesh, string path) =>
        Read(path, content => FormatOf(content).AddRegions(mesh, content, path));

    private static Mesh Read(string path, Func<ArraySegment<byte>, Mesh> read)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        try
        {
            return read(FileContent.Read(path));
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"Cannot read {path}: {error.Message}", error);
        }
        catch (XmlException error)
        {
            throw new InvalidDataException(
                $"Cannot read {path}: its XML is damaged or cut short. {error.Message} Save or copy it again.",
                error
            );
        }
    }

    private static IMeshFormat FormatOf(ArraySegment<byte> content)
    {
        var start = content.AsSpan().TrimStart(" \t\r\n"u8);
        if (start.StartsWith("<"u8))
        {
            return XmlFormatOf(content);
        }

        // Other sections, such as comments, may come before this one.
        if (start.IndexOf("$MeshFormat"u8) >= 0)
        {
            return new GmshFormat();
        }

        throw NotAMesh(start);
    }

    private static IMeshFormat XmlFormatOf(ArraySegment<byte> content)
    {
        using var reader = SafeXml.Open(content);
        reader.MoveToContent();
        return reader.LocalName.ToUpperInvariant() switch
        {
            "XDMF" => new XdmfFormat(),
            "DOLFIN" => new DolfinFormat(),
            _ => throw UnknownFormat($"it is XML with the root <{FileContent.Excerpt(reader.LocalName)}>"),
        };
    }

    private static InvalidDataException NotAMesh(ReadOnlySpan<byte> start)
    {
        if (start.IsEmpty)
        {
            return new("it is empty. Save or copy it again.");
        }

        if (start.StartsWith(Hdf5Signature))
        {
            return new("it is a bare HDF5 file. Load the XDMF file that describes it.");
        }

        if (start.StartsWith("version https://git-lfs"u8))
        {
            return new("it is a Git LFS pointer. Fetch the real file with git lfs pull.");
        }

        var quoted = Encoding.UTF8.GetString(start[..Math.Min(start.Length, QuotedBytes)]);
        return UnknownFormat($"it starts with \"{FileContent.Excerpt(quoted)}\"");
    }

    private static InvalidDataException UnknownFormat(string evidence) =>
        new(
            $"{evidence}, and is not a Gmsh (2.2, 4.0, 4.1), XDMF or DOLFIN XML mesh. "
                + "Convert it with Gmsh or meshio; mesh a .geo file first."
        );
}
