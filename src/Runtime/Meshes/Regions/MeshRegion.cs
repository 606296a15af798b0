using FormCompiler.Meshes;

namespace FormCompiler;

/// <summary>
/// Describes a set of cells, facets, edges or vertices that a mesh knows by a tag and perhaps a name.
/// </summary>
public sealed class MeshRegion
{
    private readonly Group _group;
    private readonly Lazy<double> _measure;

    internal MeshRegion(Group group, int count, Func<double> measure)
    {
        _group = group;
        Count = count;
        _measure = new(measure);
    }

    /// <summary>The region's number. A cell region and a facet region may have the same one.</summary>
    public int Tag => _group.Tag;

    /// <summary>The region's name, or null if it has none.</summary>
    public string? Name => _group.Name;

    /// <summary>The number of cells, facets, edges or vertices.</summary>
    public int Count { get; }

    /// <summary>The total length, area or volume. Each point counts as 1, as does each facet of an interval.</summary>
    public double Measure => _measure.Value;

    /// <summary>The name and the tag.</summary>
    public override string ToString() => _group.ToString();
}
