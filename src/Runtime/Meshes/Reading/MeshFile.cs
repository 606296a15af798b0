using System.Xml;

namespace FormCompiler.Meshes.Reading;

/// <summary>Hands a file to the format that its content shows, and puts the file's name into every refusal.</summary>
internal static class MeshFile
{
    public static Mesh Load(string path, bool isStraight) =>
        Read(path, content => FormatDetection.Of(content, path).Load(content, path, isStraight));

    public static Mesh AddRegions(Mesh mesh, string path) =>
        Read(path, content => FormatDetection.Of(content, path).AddRegions(mesh, content, path));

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
}
