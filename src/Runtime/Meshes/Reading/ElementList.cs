using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FormCompiler.Meshes.Reading;

/// <summary>The simplices of one dimension in a source, and the groups that they are in.</summary>
internal sealed class ElementList(int dimension)
{
    /// <summary>Limits on the memberships of groups, which keep the memory that a file can claim in proportion to its size.</summary>
    private const long MostGroupsEach = 100;
    private const long AlwaysAllowed = 1_000_000;

    private readonly List<long> _labels = [];
    private long _memberships;

    public int Corners { get; } = dimension + 1;

    public int Count => _labels.Count;

    /// <summary>[element, corner].</summary>
    public List<int> Nodes { get; } = [];

    /// <summary>The elements in each group, by its tag.</summary>
    public Dictionary<int, List<int>> Groups { get; } = [];

    public Dictionary<int, string> Names { get; } = [];

    /// <summary>Whether a value is the largest of an unsigned type, which DOLFIN gives to entities without a tag.</summary>
    public static bool IsUnset(double value) => value is uint.MaxValue or ulong.MaxValue;

    public void Reserve(int more)
    {
        _labels.EnsureCapacity(Count + more);
        Nodes.EnsureCapacity((Count + more) * Corners);
    }

    /// <summary>Adds an element, by its corners, with the number that the source knows it by.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(long label, ReadOnlySpan<int> nodes, ReadOnlySpan<int> tags)
    {
        _labels.Add(label);
        Nodes.AddRange(nodes[..Corners]);
        foreach (var tag in tags)
        {
            Tag(Count - 1, tag);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Tag(int element, int tag)
    {
        if (++_memberships > AlwaysAllowed + MostGroupsEach * Count)
        {
            throw new InvalidDataException(
                FormattableString.Invariant(
                    $"its elements are each in more than {MostGroupsEach} groups. Use fewer groups that overlap."
                )
            );
        }

        (CollectionsMarshal.GetValueRefOrAddDefault(Groups, tag, out _) ??= []).Add(element);
    }

    public ReadOnlySpan<int> NodesOf(int element) => CollectionsMarshal.AsSpan(Nodes).Slice(element * Corners, Corners);

    public string Describe(int element) =>
        FormattableString.Invariant(
            $"{Corners switch { 1 => "point", 2 => "line", 3 => "triangle", _ => "tetrahedron" }} {_labels[element]}"
        );

    /// <summary>The groups in the order of their tags, with each element replaced by a cell or a side. Those mapped to −1 are left out.</summary>
    public Group[] ToGroups(Func<int, int> member) =>
        [
            .. Groups
                .OrderBy(group => group.Key)
                .Select(group => new Group(
                    group.Key,
                    Names.GetValueOrDefault(group.Key),
                    Meshes.Groups.Ascending([.. group.Value.Select(member).Where(item => item >= 0)])
                ))
                .Where(group => group.Members.Length > 0),
        ];
}
