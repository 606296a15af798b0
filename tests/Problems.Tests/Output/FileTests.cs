namespace Problems.Tests.Output;

/// <summary>Gives each test an empty folder, and a culture that writes numbers in its own way.</summary>
[SetCulture("sv-SE")]
internal abstract class FileTests
{
    protected string Folder { get; private set; } = "";

    [SetUp]
    public void CreateFolder() => Folder = Directory.CreateTempSubdirectory().FullName;

    [TearDown]
    public void DeleteFolder() => Directory.Delete(Folder, recursive: true);

    protected string Saved(string name, Action<string> save)
    {
        var path = Path.Combine(Folder, name);
        save(path);
        return path;
    }
}
