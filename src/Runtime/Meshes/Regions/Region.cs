using System.Globalization;
using FormCompiler.Meshes;

namespace FormCompiler;

/// <summary>
/// Refers to a part of a mesh by its name or its tag, or to a point. A string or an integer converts to it.
/// </summary>
public readonly record struct Region
{
    private Region(string? name, int? tag)
    {
        Name = name;
        Tag = tag;
    }

    /// <summary>Every exterior facet of the mesh.</summary>
    public static Region Boundary => default;

    internal string? Name { get; }

    internal int? Tag { get; }

    /// <summary>The point, for a region that is just one.</summary>
    internal Point? Position { get; private init; }

    /// <summary>The kind of region that is meant, or null if the mesh decides.</summary>
    internal RegionKind? Kind { get; private init; }

    /// <summary>The region with this name.</summary>
    public static implicit operator Region(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return new Region(name, tag: null);
    }

    /// <summary>The region with this tag.</summary>
    public static implicit operator Region(int tag) => new(name: null, tag);

    /// <summary>One point, for a pin or a roller. It need not be a vertex.</summary>
    public static Region At(Point point) => new() { Position = point, Kind = RegionKind.Position };

    /// <inheritdoc cref="At(Point)"/>
    public static Region At(double x, double y = 0, double z = 0) => At(new Point(x, y, z));

    /// <summary>The cell region, where a facet region has the same name or tag.</summary>
    public static Region OfCells(Region region) => region.AsKind(RegionKind.Cells);

    /// <summary>The facet region, where a cell region has the same name or tag.</summary>
    public static Region OfFacets(Region region) => region.AsKind(RegionKind.Facets);

    /// <summary>The name in quotes, the tag, the point, or "the boundary".</summary>
    public override string ToString()
    {
        if (Name is not null)
        {
            return $"\"{Name}\"";
        }

        return Tag?.ToString(CultureInfo.InvariantCulture) ?? Position?.ToString() ?? "the boundary";
    }

    private Region AsKind(RegionKind kind) => Name is null && Tag is null ? this : this with { Kind = kind };
}
