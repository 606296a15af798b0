using FormCompiler.Meshes;

namespace FormCompiler;

/// <summary>Describes a set of cells or of facets that a mesh knows by a tag and perhaps a name.</summary>
public sealed class MeshRegion
{
    private readonly Group _group;
    private readonly Lazy<double> _measure;

    internal MeshRegion(Group group, Func<int, double> measureOfMember)
    {
        _group = group;
        _measure = new(() => group.Members.Sum(measureOfMember));
    }

    /// <summary>The region's number. A cell region and a facet region may have the same one.</summary>
    public int Tag => _group.Tag;

    /// <summary>The region's name, or null if it has none.</summary>
    public string? Name => _group.Name;

    /// <summary>The number of cells or facets.</summary>
    public int Count => _group.Members.Length;

    /// <summary>The total length, area or volume. Each facet of an interval counts as 1.</summary>
    public double Measure => _measure.Value;

    /// <summary>The name and the tag.</summary>
    public override string ToString() => _group.ToString();
}
