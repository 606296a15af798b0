using FormCompiler.Output;

namespace Problems.Tests.Output;

internal sealed class AtomicFileTests : FileTests
{
    [Test]
    public void AFailedSaveLeavesTheOldFileAndNothingElse()
    {
        var path = Saved("a.txt", path => File.WriteAllText(path, "old"));
        var error = Assert.Throws<IOException>(() => AtomicFile.Write(path, FillTheDisk));
        Assert.That(error.Message, Does.Contain(path).And.Contain("disk is full"));
        Assert.That(File.ReadAllText(path), Is.EqualTo("old"));
        Assert.That(Directory.GetFiles(Folder), Is.EqualTo(new[] { path }));
    }

    [Test]
    public void MissingFoldersAreCreated() =>
        Assert.That(File.ReadAllText(Saved("a/b/c.txt", WriteNumber)), Is.EqualTo("-1.5"));

    [Test]
    public void AFolderAndAReadOnlyFileAreRefused()
    {
        var file = new FileInfo(Saved("a.txt", path => File.WriteAllText(path, "old"))) { IsReadOnly = true };
        Assert.That(() => WriteNumber(file.FullName), Throws.TypeOf<IOException>().With.Message.Contains("read-only"));
        Assert.That(() => WriteNumber(Folder), Throws.TypeOf<IOException>().With.Message.Contains("is a folder"));
        file.IsReadOnly = false;
    }

    [Test]
    [Platform(Exclude = "Win")]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void ALinkAndThePermissionsSurvive()
    {
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var real = Saved("real.txt", path => File.WriteAllText(path, "old"));
        File.SetUnixFileMode(real, Private);
        WriteNumber(Saved("link.txt", path => File.CreateSymbolicLink(path, "real.txt")));
        Assert.That(File.ReadAllText(real), Is.EqualTo("-1.5"));
        Assert.That(File.GetUnixFileMode(real), Is.EqualTo(Private));
    }

    private static void FillTheDisk(Stream stream)
    {
        stream.Write(new byte[1 << 20]);
        throw new IOException("The disk is full.");
    }

    private static void WriteNumber(string path) => AtomicFile.WriteText(path, writer => writer.Write(-1.5));
}
