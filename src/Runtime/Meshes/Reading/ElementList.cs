using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace FormCompiler.Meshes.Reading;

/// <summary>The simplices of one dimension in a <see cref="MeshSource"/>, and the groups that they are in.</summary>
internal sealed class ElementList(int dimension)
{
    /// <summary>Those of a tetrahedron.</summary>
    public const int MostCorners = 4;

    /// <summary>This average keeps the memory that a file can claim in proportion to its size.</summary>
    private const long MostGroupsPerElement = 100;

    /// <summary>So few memberships of groups do no harm, however few the elements.</summary>
    private const long MembershipsAlwaysAllowed = 1_000_000;

    private static readonly string[] SimplexNames = ["point", "line", "triangle", "tetrahedron"];

    /// <summary>The number by which the source knows each element, for messages.</summary>
    private readonly List<long> _labels = [];
    private long _memberships;

    public int Corners { get; } = dimension + 1;

    public int Count => _labels.Count;

    /// <summary>[element, corner].</summary>
    public List<int> Nodes { get; } = [];

    /// <summary>
    /// The triangles or tetrahedra that have nodes besides their corners, each with all of its nodes.
    /// </summary>
    public List<(int Element, NodeLayout Layout, int[] Nodes)> HigherOrder { get; } = [];

    /// <summary>The elements in each group, by its tag.</summary>
    public Dictionary<int, List<int>> Groups { get; } = [];

    /// <summary>The name of each group that has one, by its tag.</summary>
    public Dictionary<int, string> Names { get; } = [];

    /// <summary>Whether a value is the largest of an unsigned type, by which DOLFIN means "no tag".</summary>
    public static bool IsUnset(double value) => value is uint.MaxValue or ulong.MaxValue;

    public void Reserve(int more)
    {
        _labels.EnsureCapacity(Count + more);
        Nodes.EnsureCapacity((Count + more) * Corners);
    }

    /// <summary>Adds an element whose corners are the first of the nodes. A layout says where the others lie.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(long label, ReadOnlySpan<int> nodes, ReadOnlySpan<int> tags, NodeLayout? layout = null)
    {
        if (layout is not null)
        {
            HigherOrder.Add((Count, layout, nodes[..layout.NodeCount].ToArray()));
        }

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
        _memberships++;
        if (_memberships > MembershipsAlwaysAllowed + MostGroupsPerElement * Count)
        {
            throw new InvalidDataException(
                Invariant($"its elements are each in more than {MostGroupsPerElement} groups. ")
                    + "Use fewer groups that overlap."
            );
        }

        ref var group = ref CollectionsMarshal.GetValueRefOrAddDefault(Groups, tag, out _);
        group ??= [];
        group.Add(element);
    }

    public ReadOnlySpan<int> NodesOf(int element) => CollectionsMarshal.AsSpan(Nodes).Slice(element * Corners, Corners);

    public string Describe(int element) => Invariant($"{SimplexNames[dimension]} {_labels[element]}");

    /// <summary>
    /// The groups in the order of their tags, with each element replaced by its cell or side. An element whose member
    /// is negative is left out, and so is a group that has no other.
    /// </summary>
    public Group[] ToGroups(Func<int, int> memberOf)
    {
        var groups = new List<Group>();
        foreach (var (tag, elements) in Groups.OrderBy(group => group.Key))
        {
            var members = Meshes.Groups.Ascending([.. elements.Select(memberOf).Where(member => member >= 0)]);
            if (members.Length > 0)
            {
                groups.Add(new Group(tag, Names.GetValueOrDefault(tag), members));
            }
        }

        return [.. groups];
    }
}
