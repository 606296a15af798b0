namespace FormCompiler.Meshes.Reading;

/// <summary>
/// A file format for meshes. Each has a folder of its own, and is recognised in <see cref="FormatDetection"/>. It
/// refuses a file with an <see cref="InvalidDataException"/> whose message continues "Cannot read PATH: ".
/// </summary>
internal interface IMeshFormat
{
    /// <summary>
    /// The mesh in a file's content. The path serves to find the files that go with it. A straight mesh has only the
    /// corners of the file's cells.
    /// </summary>
    Mesh Load(ArraySegment<byte> content, string path, bool isStraight);

    /// <summary>The mesh with the regions in a file's content, in place of any that have the same tags.</summary>
    Mesh AddRegions(Mesh mesh, ArraySegment<byte> content, string path);
}
