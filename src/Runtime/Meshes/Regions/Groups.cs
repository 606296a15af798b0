namespace FormCompiler.Meshes;

/// <summary>Operations on the list of a mesh's cell regions or facet regions.</summary>
internal static class Groups
{
    /// <summary>Puts the region last, in place of any that it names. A new name gets the tag after the highest.</summary>
    public static Group[] Define(Group[] groups, Region region, int[] members)
    {
        if (region == Region.Boundary)
        {
            throw new ArgumentException(
                "Region.Boundary always means the whole boundary. Give the new region a name or a tag.",
                nameof(region)
            );
        }

        var old = Array.Find(groups, group => group.Is(region));
        return
        [
            .. groups.Where(group => !group.Is(region)),
            new(region.Tag ?? old?.Tag ?? FreeTag(groups), region.Name ?? old?.Name, members),
        ];
    }

    /// <summary>Adds members to a region, which need not exist yet.</summary>
    public static Group[] Extend(Group[] groups, Region region, int[] members) =>
        members.Length == 0
            ? groups
            : Define(groups, region, Ascending([.. Members(groups, region) ?? [], .. members]));

    /// <summary>The members of all the groups that the region names, or null if it names none.</summary>
    public static int[]? Members(Group[] groups, Region region) =>
        Array.FindAll(groups, group => group.Is(region)) switch
        {
            [] => null,
            [var only] => only.Members,
            var several => Ascending([.. several.SelectMany(group => group.Members)]),
        };

    /// <summary>The distinct items in ascending order. The argument is overwritten.</summary>
    public static int[] Ascending(int[] items)
    {
        Array.Sort(items);
        var count = 0;
        foreach (var item in items)
        {
            if (count == 0 || item != items[count - 1])
            {
                items[count++] = item;
            }
        }

        return count == items.Length ? items : items[..count];
    }

    public static ArgumentException Missing(
        Region region,
        string kind,
        Group[] groups,
        string otherKind,
        Group[] others
    )
    {
        var known =
            groups.Length == 0
                ? $"It has no {kind} regions at all."
                : $"Its {kind} regions are {string.Join(", ", groups.AsEnumerable())}.";
        var mistaken = Array.Exists(others, group => group.Is(region))
            ? $" {region} is a {otherKind} region, and a {kind} region is needed here."
            : "";
        return new($"The mesh has no {kind} region {region}. {known}{mistaken}");
    }

    private static int FreeTag(Group[] groups)
    {
        var highest = groups.Aggregate(0, (most, group) => Math.Max(most, group.Tag));
        return highest < int.MaxValue
            ? highest + 1
            : Enumerable.Range(1, groups.Length).Except(groups.Select(group => group.Tag)).First();
    }
}
