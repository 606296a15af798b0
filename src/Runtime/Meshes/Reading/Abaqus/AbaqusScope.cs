namespace FormCompiler.Meshes.Reading;

/// <summary>
/// An instance of a part, or the model around the instances. Each has its own numbers for nodes and elements, and its
/// own names for sets.
/// </summary>
internal sealed class AbaqusScope(string name, LocalFrame placement, List<AbaqusBlock> blocks)
{
    /// <summary>Empty for the model.</summary>
    public string Name => name;

    public LocalFrame Placement => placement;

    public List<AbaqusBlock> Blocks => blocks;

    public AbaqusItems<int> Nodes { get; } = new("node");

    public AbaqusItems<ElementId> Elements { get; } = new("element");

    /// <summary>The faces of each surface.</summary>
    public AbaqusItems<ElementId> Surfaces { get; } = new("surface");
}

/// <summary>
/// The nodes or the elements of a scope, and their sets, whose names are the same in any letter case.
/// </summary>
internal sealed class AbaqusItems<T>(string word)
{
    /// <summary>What a message calls one item.</summary>
    public string Word => word;

    public Dictionary<long, T> ByNumber { get; } = [];

    public OrderedDictionary<string, HashSet<T>> Sets { get; } = new(StringComparer.OrdinalIgnoreCase);

    public void Add(DeckLine line, long number, T item, string? setName)
    {
        if (!ByNumber.TryAdd(number, item))
        {
            throw line.Error(
                FormattableString.Invariant($"{word} {number} is defined twice. Give each its own number")
            );
        }

        if (!string.IsNullOrEmpty(setName))
        {
            Set(setName).Add(item);
        }
    }

    /// <summary>The set of this name, which is made if there is none yet.</summary>
    public HashSet<T> Set(string name)
    {
        if (!Sets.TryGetValue(name, out var set))
        {
            set = [];
            Sets.Add(name, set);
        }

        return set;
    }
}
