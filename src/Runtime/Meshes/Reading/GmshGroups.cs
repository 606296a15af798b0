using System.Globalization;
using System.Text.RegularExpressions;

namespace FormCompiler.Meshes.Reading;

/// <summary>Recovers the user's physical groups from the tags that Gmsh writes for them.</summary>
internal static partial class GmshGroups
{
    /// <summary>The group that is no region: SaveGmsh puts the cells that have none into it, because other programs drop or refuse them.</summary>
    public const string FillerName = "(cells in no region)";

    /// <summary>Where signs orient, as in version 4, a negative tag says that an entity is reversed in its group.</summary>
    public static void Restore(ElementList list, bool signsOrient)
    {
        var written = list.Groups.ToDictionary();
        list.Groups.Clear();
        foreach (var (tag, elements) in written)
        {
            var partition = PartitionName().Match(list.Names.GetValueOrDefault(tag, ""));
            var own = partition.Success ? Parent(partition) : tag;

            // A group whose own tag is negative has the sign among the names, though version 2 drops it from the elements.
            var flips =
                !list.Names.ContainsKey(own)
                && (
                    own < 0
                        ? signsOrient || partition.Success
                        : list.Names.ContainsKey(-own) && !written.ContainsKey(-own)
                );
            own = flips ? unchecked(-own) : own;
            var isRegion = list.Names.TryGetValue(own, out var name) ? name != FillerName : own != 0;
            if (isRegion && !list.Groups.TryAdd(own, elements))
            {
                list.Groups[own].AddRange(elements);
            }
        }
    }

    /// <summary>The named groups that no element is in.</summary>
    public static IEnumerable<string> Empty(ElementList list) =>
        list
            .Names.Where(name =>
                !list.Groups.ContainsKey(name.Key) && name.Value != FillerName && !PartitionName().IsMatch(name.Value)
            )
            .Select(name => $"\"{name.Value}\"");

    /// <summary>The group that a partition's group is a piece of, or 0 for none and for a border between partitions.</summary>
    private static int Parent(Match name) =>
        !name.Groups["parts"].ValueSpan.Contains(',')
        && int.TryParse(name.Groups["tag"].ValueSpan, CultureInfo.InvariantCulture, out var tag)
            ? tag
            : 0;

    [GeneratedRegex(@"^_part\{(?<parts>[0-9,]*)\}_physical\{(?<tag>-?[0-9]+)\}_dim\{[0-3]\}$")]
    private static partial Regex PartitionName();
}
