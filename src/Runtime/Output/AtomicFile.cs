using System.Text;
using FormCompiler.Assembly;
using FormCompiler.Processes;

namespace FormCompiler.Output;

/// <summary>Writes a file beside its destination and renames it when it is whole, so that a failure leaves the old file as it was.</summary>
internal static class AtomicFile
{
    public static Encoding Utf8 { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    public static void Write(string path, Action<Stream> write)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        var target = new FileInfo(path);
        target = target.LinkTarget is null
            ? target
            : new FileInfo(target.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
        if (
            target.Name.Length == 0
            || Directory.Exists(target.FullName)
            || target.DirectoryName is "/dev" or "/dev/pts"
        )
        {
            throw new IOException($"Cannot save {path}: it is a folder or a device. Give the name of a file.");
        }

        try
        {
            // The other ranks wait for the first, so that they may read the file, or learn why it is not there.
            Communicator.World.Separately(Communicator.World.Rank == 0 ? () => Replace(target, write) : () => { });
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"Cannot save {path}: {error.Message.TrimEnd('.')}. Any earlier file of that name is unchanged.",
                error
            );
        }
    }

    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
        {
            using var writer = new InvariantWriter(stream) { NewLine = "\n" };
            write(writer);
        });

    private static void Replace(FileInfo target, Action<Stream> write)
    {
        if (target.Exists && target.IsReadOnly)
        {
            throw new IOException("it is read-only");
        }

        var draft = Path.Combine(Directory.CreateDirectory(target.DirectoryName!).FullName, $".{Guid.NewGuid():N}.tmp");
        try
        {
            using (
                var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16)
            )
            {
                if (target.Exists && !OperatingSystem.IsWindows())
                {
                    File.SetUnixFileMode(draft, target.UnixFileMode);
                }

                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, target.FullName, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private sealed class InvariantWriter(Stream stream) : StreamWriter(stream, Utf8, 1 << 14, leaveOpen: true)
    {
        public override IFormatProvider FormatProvider => System.Globalization.CultureInfo.InvariantCulture;
    }
}
