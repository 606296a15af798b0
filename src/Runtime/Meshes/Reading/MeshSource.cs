using System.Runtime.InteropServices;
using static System.FormattableString;

namespace FormCompiler.Meshes.Reading;

/// <summary>
/// The nodes and elements that a file or the user's arrays list, before they are checked. <see cref="MeshBuilder"/>
/// makes vertices, cells and facets of them.
/// </summary>
internal sealed class MeshSource
{
    /// <summary>A node has x, y and z, whatever the dimension of the mesh.</summary>
    public const int Axes = 3;

    /// <summary>How many elements there are of each kind that is not a simplex.</summary>
    private readonly SortedDictionary<(int Dimension, string Name), long> _unsupported = [];

    /// <summary>[node, axis].</summary>
    public List<double> Nodes { get; } = [];

    public int NodeCount => Nodes.Count / Axes;

    /// <summary>The points, lines, triangles and tetrahedra, by their dimension.</summary>
    public ElementList[] Elements { get; } = [new(0), new(1), new(2), new(3)];

    public List<string> Notes { get; } = [];

    public bool HasUnsupported => _unsupported.Count > 0;

    /// <summary>The highest dimension of any element, supported or not, or −1 if there is none.</summary>
    public int Dimension
    {
        get
        {
            var ofSimplices = Array.FindLastIndex(Elements, list => list.Count > 0);
            return _unsupported.Keys.Select(kind => kind.Dimension).Append(ofSimplices).Max();
        }
    }

    public static MeshSource FromArrays(
        IReadOnlyList<Point> vertices,
        IReadOnlyList<int[]> cells,
        IReadOnlyList<int>? tags
    )
    {
        if (tags is not null && tags.Count != cells.Count)
        {
            throw new InvalidDataException(
                Invariant($"there are {cells.Count} cells but {tags.Count} tags. Give one tag for each cell.")
            );
        }

        var source = new MeshSource();
        foreach (var vertex in vertices)
        {
            source.AddNode(vertex);
        }

        for (var cell = 0; cell < cells.Count; cell++)
        {
            var corners = cells[cell]?.Length ?? 0;
            if (corners is < 2 or > ElementList.MostCorners || corners != cells[0].Length)
            {
                throw new InvalidDataException(
                    Invariant($"cell {cell} has {corners} vertices. ")
                        + "Give 2 for every cell (intervals), 3 (triangles) or 4 (tetrahedra)."
                );
            }

            source.Elements[corners - 1].Add(cell, cells[cell], tags is null ? [] : [tags[cell]]);
        }

        return source;
    }

    /// <summary>A mesh's vertices, and those of its cells and facets that are in regions.</summary>
    public static MeshSource FromRegions(MeshData data)
    {
        var source = new MeshSource();
        source.AddVertices(data);
        foreach (var group in data.CellGroups)
        {
            foreach (var cell in group.Members)
            {
                source.Elements[data.Dimension].Add(cell, data.Cell(cell), [group.Tag]);
            }
        }

        foreach (var group in data.FacetGroups)
        {
            foreach (var side in group.Members)
            {
                source.Elements[data.Dimension - 1].Add(side, data.SideVertices(side), [group.Tag]);
            }
        }

        return source;
    }

    public Point Node(int node) => Point.From(CollectionsMarshal.AsSpan(Nodes).Slice(Axes * node, Axes));

    public void AddVertices(MeshData data)
    {
        for (var vertex = 0; vertex < data.VertexCount; vertex++)
        {
            AddNode(data.Vertex(vertex));
        }
    }

    /// <summary>Counts an element that is not a simplex, so that the refusal can say how many there are.</summary>
    public void AddUnsupported(int dimension, string pluralName)
    {
        var kind = (dimension, pluralName);
        _unsupported[kind] = _unsupported.GetValueOrDefault(kind) + 1;
    }

    /// <summary>Refuses elements that are not simplices, and indices that name no node.</summary>
    public void Check()
    {
        if (HasUnsupported)
        {
            throw UnsupportedElements();
        }

        foreach (var list in Elements)
        {
            CheckIndices(list);
        }
    }

    private void AddNode(Point position) => Nodes.AddRange(position.X, position.Y, position.Z);

    private InvalidDataException UnsupportedElements()
    {
        var dimension = _unsupported.Keys.Max(kind => kind.Dimension);
        var kinds = _unsupported
            .Where(kind => kind.Key.Dimension == dimension)
            .Select(kind => Invariant($"{kind.Value} {kind.Key.Name}"));
        var simplices = dimension == 3 ? "tetrahedra" : "triangles";
        var simplexCount = Elements[dimension].Count;
        var mixed = simplexCount > 0 ? Invariant($" mixed with {simplexCount} {simplices}") : "";
        return new(
            $"it holds {string.Join(" and ", kinds)}{mixed}, and only intervals, triangles and tetrahedra are "
                + $"supported. Mesh it with {simplices} alone; in Gmsh, leave out Recombine."
        );
    }

    private void CheckIndices(ElementList list)
    {
        // Without nodes there is no range to search by, and any index is wrong.
        var indices = CollectionsMarshal.AsSpan(list.Nodes);
        var wrong = NodeCount == 0 ? indices.Length - 1 : indices.IndexOfAnyExceptInRange(0, NodeCount - 1);
        if (wrong >= 0)
        {
            throw new InvalidDataException(
                Invariant($"{list.Describe(wrong / list.Corners)} has vertex {indices[wrong]}, ")
                    + Invariant($"which is out of range: there are {NodeCount} vertices. Number them from 0.")
            );
        }
    }
}
