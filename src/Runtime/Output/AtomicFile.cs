using System.Globalization;
using System.Text;
using FormCompiler.Processes;

namespace FormCompiler.Output;

/// <summary>
/// Writes a file beside its destination and renames it when it is whole, so that a failure leaves the old file as it
/// was. Under MPI only the first process writes.
/// </summary>
internal static class AtomicFile
{
    private const int StreamBufferBytes = 1 << 16;
    private const int TextBufferCharacters = 1 << 14;

    /// <summary>UTF-8 without a byte-order mark.</summary>
    public static Encoding Utf8 { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    /// <summary>Hands over a stream that can also seek and read, as for a checksum.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        var target = FollowLinks(new FileInfo(path));
        if (IsFolderOrDevice(target))
        {
            throw new IOException($"Cannot save {path}: it is a folder or a device. Give the name of a file.");
        }

        try
        {
            // The other processes wait for the first, so that they may read the file, or learn why it is not there.
            Communicator.World.Separately(() =>
            {
                if (Communicator.World.Rank == 0)
                {
                    Replace(target, write);
                }
            });
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var reason = error.Message.TrimEnd('.');
            throw new IOException($"Cannot save {path}: {reason}. Any earlier file of that name is unchanged.", error);
        }
    }

    /// <summary>Hands over a writer whose numbers and line ends are the same on every machine.</summary>
    public static void WriteText(string path, Action<TextWriter> write)
    {
        Write(path, stream =>
        {
            using var writer = new InvariantWriter(stream) { NewLine = "\n" };
            write(writer);
        });
    }

    // Renaming onto a symbolic link would replace the link, and not the file that it leads to.
    private static FileInfo FollowLinks(FileInfo file) =>
        file.LinkTarget is null ? file : new FileInfo(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);

    private static bool IsFolderOrDevice(FileInfo file) =>
        file.Name.Length == 0 || Directory.Exists(file.FullName) || file.DirectoryName is "/dev" or "/dev/pts";

    private static void Replace(FileInfo target, Action<Stream> write)
    {
        if (target.Exists && target.IsReadOnly)
        {
            throw new IOException("it is read-only");
        }

        var folder = Directory.CreateDirectory(target.DirectoryName!);
        var draft = Path.Combine(folder.FullName, $".{Guid.NewGuid():N}.tmp");
        try
        {
            WriteDraft(draft, target, write);
            File.Move(draft, target.FullName, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static void WriteDraft(string draft, FileInfo target, Action<Stream> write)
    {
        using var stream = new FileStream(
            draft,
            FileMode.CreateNew,
            FileAccess.ReadWrite,
            FileShare.None,
            StreamBufferBytes
        );
        if (target.Exists && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(draft, target.UnixFileMode);
        }

        write(stream);
        stream.Flush(flushToDisk: true);
    }

    private sealed class InvariantWriter(Stream stream)
        : StreamWriter(stream, Utf8, TextBufferCharacters, leaveOpen: true)
    {
        public override IFormatProvider FormatProvider => CultureInfo.InvariantCulture;
    }
}
