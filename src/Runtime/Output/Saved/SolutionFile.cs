using System.IO.Hashing;
using static System.FormattableString;

namespace FormCompiler.Output.Saved;

/// <summary>The envelope of a saved solution: signature, version, content and checksum. docs/output.md specifies the format.</summary>
internal static class SolutionFile
{
    private const int Version = 1;

    private static ReadOnlySpan<byte> Signature => "FormCompiler solution\r\n\0"u8;

    public static void Save(Solution solution, string path) => AtomicFile.Write(path, stream =>
        {
            using var writer = new BinaryWriter(stream, AtomicFile.Utf8, leaveOpen: true);
            writer.Write(Signature);
            writer.Write(Version);
            SavedProblem.Write(writer, solution);
            SavedMesh.Write(writer, solution.Mesh.Data);
            SavedCoefficients.Write(writer, solution);
            writer.Write(Checksum(stream, stream.Length));
        });

    public static Solution Load(IProblem problem, string path, SolutionLoadOptions options)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        using var reader = new BinaryReader(File.OpenRead(path), AtomicFile.Utf8);
        try
        {
            CheckEnvelope(reader);
            var setup = SavedProblem.Read(reader, problem.State.Snapshot(), options.AllowOtherParameters);
            var space = new Spaces.FunctionSpace(
                new Mesh(SavedMesh.Read(reader, setup.Definition.Dimension, options.Shapes)),
                setup.Element
            );
            return new Solution(
                setup,
                space,
                SavedCoefficients.Read(reader, space),
                $"loading {Path.GetFileName(path)}"
            );
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            throw new InvalidDataException(
                $"Cannot load {path}: {(error is EndOfStreamException ? Damaged("it is cut short") : error).Message}",
                error
            );
        }
    }

    public static InvalidDataException Damaged(string evidence) =>
        new($"it is damaged: {evidence}. Copy it again as a binary file, or solve and save again.");

    private static void CheckEnvelope(BinaryReader reader)
    {
        var stream = reader.BaseStream;
        if (!Signature.SequenceEqual(reader.ReadBytes(Signature.Length)))
        {
            throw new InvalidDataException(
                "it does not begin as a saved solution does. Only a file from solution.Save can be loaded; for a mesh, use Mesh.Load."
            );
        }

        var (version, content) = (reader.ReadUInt32(), stream.Position);
        if (Checksum(stream, stream.Length - sizeof(uint)) != reader.ReadUInt32())
        {
            throw Damaged("its checksum does not match, so it was changed or cut short");
        }

        if (version != Version)
        {
            throw new InvalidDataException(
                Invariant(
                    $"it has version {version} of the format, and this release reads version {Version}. Update the FormCompiler package."
                )
            );
        }

        stream.Position = content;
    }

    private static uint Checksum(Stream stream, long length)
    {
        var (crc, buffer) = (new Crc32(), new byte[1 << 16]);
        for (stream.Position = 0; stream.Position < length; )
        {
            var chunk = buffer.AsSpan(0, (int)Math.Min(buffer.Length, length - stream.Position));
            stream.ReadExactly(chunk);
            crc.Append(chunk);
        }

        return crc.GetCurrentHashAsUInt32();
    }
}
