using System.Text;
using FormCompiler.Meshes;
using static System.FormattableString;

namespace FormCompiler.Output.Gmsh;

/// <summary>
/// Writes the names of regions into a Gmsh file. $PhysicalNames has them as far as Gmsh can hold them. Those that it
/// cannot are repeated whole in $UnabridgedNames, which <see cref="Mesh.Load"/> reads and other programs skip.
/// </summary>
internal static class NameSections
{
    /// <summary>Gmsh cuts a name that is longer than this in UTF-8.</summary>
    private const int MostBytes = 127;

    /// <summary>The groups are by their dimension.</summary>
    public static void Write(Group[][] groups, TextWriter writer)
    {
        Entry[] entries = [.. groups.SelectMany((alike, dimension) => Entries(dimension, alike))];
        WriteSection(writer, "PhysicalNames", [.. entries.Select(entry => entry with { Name = Abridged(entry.Name) })]);
        WriteSection(writer, "UnabridgedNames", [.. entries.Where(entry => entry.Name != Abridged(entry.Name))]);
    }

    private static IEnumerable<Entry> Entries(int dimension, Group[] groups) =>
        groups
            .Where(group => group.Name is not null)
            .Select(group => new Entry(dimension, group.Tag, Markup.OneLine(group.Name!)));

    private static string Abridged(string name)
    {
        // The format has no escapes.
        var plain = name.Replace('"', '\'').Replace('\\', '/');
        var kept = new StringBuilder();
        var bytes = 0;
        foreach (var rune in plain.EnumerateRunes())
        {
            bytes += rune.Utf8SequenceLength;
            if (bytes > MostBytes)
            {
                break;
            }

            kept.Append(rune.ToString());
        }

        return kept.ToString();
    }

    private static void WriteSection(TextWriter writer, string section, Entry[] entries)
    {
        if (entries.Length == 0)
        {
            return;
        }

        writer.WriteLine($"${section}");
        writer.WriteLine(entries.Length);
        foreach (var entry in entries)
        {
            writer.WriteLine(Invariant($"{entry.Dimension} {entry.Tag} \"{entry.Name}\""));
        }

        writer.WriteLine($"$End{section}");
    }

    private sealed record Entry(int Dimension, int Tag, string Name);
}
