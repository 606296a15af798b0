namespace FormCompiler.Meshes.Reading;

/// <summary>A format whose files each hold one list of nodes and elements.</summary>
/// <param name="read">Reads that list from a file's content. The path serves to find the files that go with it.</param>
internal sealed class SourceFormat(Func<ArraySegment<byte>, string, MeshSource> read) : IMeshFormat
{
    public Mesh Load(ArraySegment<byte> content, string path, bool isStraight) =>
        MeshBuilder.Build(read(content, path), isStraight);

    public Mesh AddRegions(Mesh mesh, ArraySegment<byte> content, string path) =>
        RegionTransfer.FromOtherFile(mesh, [read(content, path)]);
}
