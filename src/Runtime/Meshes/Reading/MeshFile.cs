using System.Xml;

namespace FormCompiler.Meshes.Reading;

/// <summary>Tells a file's format from its content, and puts the file's name into every refusal.</summary>
internal static class MeshFile
{
    /// <summary>What dolfin-convert adds to the name of a mesh for its region files.</summary>
    private static readonly string[] DolfinRegionFiles =
    [
        "_physical_region.xml",
        "_physical_region.xml.gz",
        "_facet_region.xml",
        "_facet_region.xml.gz",
    ];

    private enum Format
    {
        Gmsh,
        Xdmf,
        Dolfin,
    }

    public static Mesh Load(string path) => Read(path, (format, content) => format switch
            {
                Format.Gmsh => MeshBuilder.Build(GmshReader.Read(content)),
                Format.Xdmf => RegionTransfer.BuildFromGrids(XdmfReader.Read(content, path)),
                _ => WithRegionFiles(DolfinReader.ReadMesh(content), path),
            });

    public static Mesh AddRegions(Mesh mesh, string path) => Read(path, (format, content) => format switch
            {
                Format.Gmsh => RegionTransfer.Add(mesh, [GmshReader.Read(content)]),
                Format.Xdmf => RegionTransfer.Add(mesh, XdmfReader.Read(content, path)),
                _ => DolfinReader.ReadRegions(content, mesh),
            });

    private static Mesh Read(string path, Func<Format, ArraySegment<byte>, Mesh> read)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        try
        {
            var content = FileContent.Read(path);
            return read(FormatOf(content), content);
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

    private static Format FormatOf(ArraySegment<byte> content)
    {
        var start = content.AsSpan().TrimStart(" \t\r\n"u8);
        if (start is [(byte)'<', ..])
        {
            using var reader = SafeXml.Open(content);
            reader.MoveToContent();
            return reader.LocalName.ToUpperInvariant() switch
            {
                "XDMF" => Format.Xdmf,
                "DOLFIN" => Format.Dolfin,
                _ => throw Unknown($"it is XML with the root <{FileContent.Excerpt(reader.LocalName)}>"),
            };
        }

        return start.IndexOf("$MeshFormat"u8) >= 0
            ? Format.Gmsh
            : throw (
                start switch
                {
                    [] => new InvalidDataException("it is empty. Save or copy it again."),
                    [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => new InvalidDataException(
                        "it is a bare HDF5 file. Load the XDMF file that describes it."
                    ),
                    _ when start.StartsWith("version https://git-lfs"u8) => new InvalidDataException(
                        "it is a Git LFS pointer. Fetch the real file with git lfs pull."
                    ),
                    _ => Unknown(
                        $"it starts with \"{FileContent.Excerpt(System.Text.Encoding.UTF8.GetString(start[..Math.Min(start.Length, 24)]))}\""
                    ),
                }
            );
    }

    private static InvalidDataException Unknown(string evidence) =>
        new(
            $"{evidence}, and is not a Gmsh (2.2, 4.0, 4.1), XDMF or DOLFIN XML mesh. Convert it with Gmsh or meshio; mesh a .geo file first."
        );

    private static Mesh WithRegionFiles(Mesh mesh, string path)
    {
        var stem = Path.ChangeExtension(
            path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path,
            null
        );
        foreach (var file in DolfinRegionFiles.Select(ending => stem + ending).Where(File.Exists))
        {
            mesh = AddRegions(mesh.WithNote($"Regions were read from {Path.GetFileName(file)}."), file);
        }

        return mesh;
    }
}
