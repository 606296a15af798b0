using FormCompiler.Meshes;
using static System.FormattableString;

namespace FormCompiler.Output.Gmsh;

/// <summary>
/// The cells, sides, edges or points that are in exactly the same regions. Gmsh 4 gives physical groups to such
/// entities, and not to single elements.
/// </summary>
/// <param name="Dimension">That of its members.</param>
/// <param name="Number">Counts the entities of one dimension from 1.</param>
/// <param name="GroupTags">The tags of the regions as they are written, with a space before each.</param>
/// <param name="Members">In ascending order.</param>
internal sealed record ElementaryEntity(int Dimension, int Number, string GroupTags, int[] Members)
{
    /// <summary>Divides the members of some groups into entities.</summary>
    public static IEnumerable<ElementaryEntity> Partition(int dimension, Group[] groups)
    {
        var members = Groups.Ascending([.. groups.SelectMany(group => group.Members)]);
        var tags = GroupTagsByMember(groups, members.Length == 0 ? 0 : members[^1] + 1);
        if (dimension == 0)
        {
            // A point entity is a single node.
            return members.Select((member, index) => new ElementaryEntity(0, index + 1, tags[member], [member]));
        }

        return members
            .GroupBy(member => tags[member])
            .Select((alike, index) => new ElementaryEntity(dimension, index + 1, alike.Key, [.. alike]));
    }

    private static string[] GroupTagsByMember(Group[] groups, int length)
    {
        var tags = new string[length];
        Array.Fill(tags, "");
        foreach (var group in groups)
        {
            // Members with the same tags share one string, so a large mesh makes no more strings than a small one.
            var extensions = new Dictionary<string, string>();
            foreach (var member in group.Members)
            {
                var before = tags[member];
                if (!extensions.TryGetValue(before, out var after))
                {
                    after = Invariant($"{before} {group.Tag}");
                    extensions.Add(before, after);
                }

                tags[member] = after;
            }
        }

        return tags;
    }
}
