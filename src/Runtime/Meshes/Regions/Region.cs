using System.Globalization;

namespace FormCompiler;

/// <summary>Refers to a part of a mesh by its name or its tag. A string or an integer converts to it.</summary>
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

    /// <summary>The region with this name.</summary>
    public static implicit operator Region(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return new Region(name, tag: null);
    }

    /// <summary>The region with this tag.</summary>
    public static implicit operator Region(int tag) => new(name: null, tag);

    /// <summary>The name in quotes, the tag, or "the boundary".</summary>
    public override string ToString()
    {
        if (Name is not null)
        {
            return $"\"{Name}\"";
        }

        return Tag?.ToString(CultureInfo.InvariantCulture) ?? "the boundary";
    }
}
