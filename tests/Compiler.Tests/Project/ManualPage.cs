using System.Text.RegularExpressions;

namespace Compiler.Tests.Project;

/// <summary>
/// The README or a page under docs. A block marked "csharp" is a whole program, and a block marked "text" is what
/// the program above it prints. Anything else, such as a formula or an excerpt, goes in a block with no language.
/// </summary>
/// <param name="Name">The path from the root of the checkout, with forward slashes.</param>
/// <param name="Text">The page's Markdown.</param>
internal sealed record ManualPage(string Name, string Text)
{
    private static readonly Regex FencedBlock = new(
        @"^ *```(?<language>\S*)\n(?<body>.*?)^ *```$",
        RegexOptions.Multiline | RegexOptions.Singleline
    );

    public static ManualPage Readme { get; } = Read("README.md");

    public static IReadOnlyList<ManualPage> Docs { get; } =
    [
        .. Directory
            .GetFiles(Path.Combine(Checkout.Root, "docs"), "*.md")
            .Order()
            .Select(path => Read($"docs/{Path.GetFileName(path)}")),
    ];

    /// <summary>The page's programs, each with the output that is shown for it.</summary>
    /// <exception cref="FormatException">A block would escape the tests.</exception>
    public List<ManualProgram> Programs()
    {
        var programs = new List<ManualProgram>();
        foreach (Match block in FencedBlock.Matches(Text))
        {
            var place = $"{Name}, line {Text.AsSpan(0, block.Index).Count('\n') + 1}";
            var body = block.Groups["body"].Value;
            switch (block.Groups["language"].Value.ToLowerInvariant())
            {
                case "csharp":
                    programs.Add(new ManualProgram(place, body));
                    break;
                case "text" when programs is [.., { ShownOutput: null }]:
                    programs[^1] = programs[^1] with { ShownOutput = body };
                    break;
                case "text":
                    throw new FormatException(
                        $"{place}: a text block is the output of the program above it, and this one has no program. "
                            + "If it is not output, give it no language."
                    );
                case "cs" or "c#":
                    throw new FormatException($"{place}: mark a program as csharp, so that the tests run it.");
            }
        }

        return programs;
    }

    /// <summary>The full paths of the files and folders to which the page links.</summary>
    public IEnumerable<string> LinkedPaths()
    {
        var prose = Regex.Replace(FencedBlock.Replace(Text, ""), "`[^`\n]*`", "");
        var folder = Path.Combine(Checkout.Root, Path.GetDirectoryName(Name));
        return Regex
            .Matches(prose, @"\]\((?!https?:)([^)#]+)")
            .Select(link => Path.Combine(folder, link.Groups[1].Value));
    }

    public override string ToString() => Name;

    private static ManualPage Read(string name) =>
        new(name, File.ReadAllText(Path.Combine(Checkout.Root, name)).ReplaceLineEndings("\n"));
}
