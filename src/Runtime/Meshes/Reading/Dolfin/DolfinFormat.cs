namespace FormCompiler.Meshes.Reading;

/// <summary>DOLFIN XML. A file holds a mesh, markers on the cells and facets of one, or both.</summary>
internal sealed class DolfinFormat : IMeshFormat
{
    /// <summary>What dolfin-convert adds to the name of a mesh for its region files.</summary>
    private static readonly string[] RegionFileEndings =
    [
        "_physical_region.xml",
        "_physical_region.xml.gz",
        "_facet_region.xml",
        "_facet_region.xml.gz",
    ];

    public Mesh Load(ArraySegment<byte> content, string path, bool isStraight)
    {
        var file = DolfinReader.Read(content);
        if (!file.HasMesh && file.Markers.Count > 0)
        {
            throw new InvalidDataException(
                "it holds regions but no mesh. Load the mesh, and give this file to WithRegionsFrom."
            );
        }

        var mesh = Build(file);
        foreach (var regionFile in RegionFilesBeside(path))
        {
            var noted = mesh.WithNote($"Regions were read from {Path.GetFileName(regionFile)}.");
            mesh = MeshFile.AddRegions(noted, regionFile);
        }

        return mesh;
    }

    public Mesh AddRegions(Mesh mesh, ArraySegment<byte> content, string path)
    {
        // Markers refer to the file's own mesh if it has one, and that may be numbered differently.
        var file = DolfinReader.Read(content);
        if (file.HasMesh)
        {
            return RegionTransfer.FromOtherFile(mesh, [MeshSource.FromRegions(Build(file).Data)]);
        }

        return DolfinMarkers.Apply(file.Markers, mesh) ?? throw RegionTransfer.NoRegions();
    }

    private static Mesh Build(DolfinReader file)
    {
        var mesh = MeshBuilder.Build(file.Source);
        return DolfinMarkers.Apply(file.Markers, mesh) ?? mesh;
    }

    private static IEnumerable<string> RegionFilesBeside(string path)
    {
        var unpackedPath = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^".gz".Length] : path;
        var stem = Path.ChangeExtension(unpackedPath, null);
        return RegionFileEndings.Select(ending => stem + ending).Where(File.Exists);
    }
}
