namespace FormCompiler.Meshes.Reading;

/// <summary>What a file calls a group. Groups of different sorts may have the same number.</summary>
/// <param name="Name">Its name, which may be null or empty.</param>
/// <param name="Number">Its number, if it has one.</param>
/// <param name="Sort">The format's word for it, such as "node set".</param>
internal sealed record GroupTitle(string? Name, int? Number = null, string Sort = "group")
{
    /// <summary>The name of its region. One that has none and cannot keep its number is called "node set 3".</summary>
    public string? NameUnder(int tag)
    {
        if (!string.IsNullOrEmpty(Name))
        {
            return Name;
        }

        return Number is null || tag == Number ? null : FormattableString.Invariant($"{Sort} {Number}");
    }
}
