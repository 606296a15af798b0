using System.Globalization;

namespace FormCompiler;

/// <summary>Refers to a part of a mesh by its name or its tag. A string or an integer converts to it.</summary>
public readonly record struct Region
{
    private Region(string? name, int? tag) => (Name, Tag) = (name, tag);

    /// <summary>Every exterior facet of the mesh.</summary>
    public static Region Boundary => default;

    internal string? Name { get; }

    internal int? Tag { get; }

    /// <summary>The region with this name.</summary>
    public static implicit operator Region(string name) =>
        new(name ?? throw new ArgumentNullException(nameof(name)), null);

    /// <summary>The region with this tag.</summary>
    public static implicit operator Region(int tag) => new(null, tag);

    /// <summary>The name in quotes, the tag, or "the boundary".</summary>
    public override string ToString() =>
        Name is not null ? $"\"{Name}\"" : Tag?.ToString(CultureInfo.InvariantCulture) ?? "the boundary";
}
