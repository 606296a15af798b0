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

    /// <summary>The path of a copy of one of the files in the folder Files.</summary>
    protected string Fixture(string name) => Saved(name, path =>
        {
            using var resource = typeof(FileTests).Assembly.GetManifestResourceStream(name);
            using var file = File.Create(path);
            resource.CopyTo(file);
        });

    protected string Saved(string name, Action<string> save)
    {
        var path = Path.Combine(Folder, name);
        save(path);
        return path;
    }
}
