namespace FormCompiler.Meshes.Reading;

/// <summary>Tells a file's format from its content, and puts the file's name into every refusal.</summary>
internal static class MeshFile
{
    public static Mesh Load(string path) => Naming(path, () => MeshBuilder.Build(GmshReader.Read(File.ReadAllBytes(path))));

    public static Mesh AddRegions(Mesh mesh, string path) => Naming(path, () => RegionTransfer.Add(mesh, GmshReader.Read(File.ReadAllBytes(path))));

    /// <summary>A piece of a file, made short and printable for a message.</summary>
    public static string Excerpt(string text) => string.Concat(text.Take(60).Select(letter => char.IsControl(letter) ? '?' : letter));

    private static Mesh Naming(string path, Func<Mesh> read)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        try
        {
            return read();
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"Cannot read {path}: {error.Message}", error);
        }
    }
}
