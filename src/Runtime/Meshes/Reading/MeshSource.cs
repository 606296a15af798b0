using System.Runtime.InteropServices;
using static System.FormattableString;

namespace FormCompiler.Meshes.Reading;

/// <summary>The nodes and elements that a file or the user's arrays list, before they are checked.</summary>
internal sealed class MeshSource
{
    private readonly SortedDictionary<(int Dimension, string Name), long> _unsupported = [];

    /// <summary>[node, 3].</summary>
    public List<double> Nodes { get; } = [];

    public int NodeCount => Nodes.Count / 3;

    /// <summary>The points, lines, triangles and tetrahedra.</summary>
    public ElementList[] Elements { get; } = [new(0), new(1), new(2), new(3)];

    public List<string> Notes { get; } = [];

    public bool HasHigherOrder { get; set; }

    public bool HasUnsupported => _unsupported.Count > 0;

    /// <summary>The highest dimension of any element, or −1.</summary>
    public int Dimension =>
        _unsupported.Keys.Aggregate(Array.FindLastIndex(Elements, list => list.Count > 0), (most, kind) =>
            Math.Max(most, kind.Dimension)
        );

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
            source.Nodes.AddRange(vertex.X, vertex.Y, vertex.Z);
        }

        for (var cell = 0; cell < cells.Count; cell++)
        {
            if (cells[cell] is not { Length: >= 2 and <= 4 } nodes || nodes.Length != cells[0].Length)
            {
                throw new InvalidDataException(
                    Invariant(
                        $"cell {cell} has {cells[cell]?.Length ?? 0} vertices. Give 2 for every cell (intervals), 3 (triangles) or 4 (tetrahedra)."
                    )
                );
            }

            source.Elements[nodes.Length - 1].Add(cell, nodes, tags is null ? [] : [tags[cell]]);
        }

        return source;
    }

    /// <summary>A mesh's vertices, and those of its cells and facets that are in regions.</summary>
    public static MeshSource FromRegions(MeshData data)
    {
        var source = new MeshSource();
        source.AddVertices(data);
        foreach (var (tag, _, cells) in data.CellGroups)
        {
            Array.ForEach(cells, cell => source.Elements[data.Dimension].Add(cell, data.Cell(cell), [tag]));
        }

        foreach (var (tag, _, sides) in data.FacetGroups)
        {
            Array.ForEach(sides, side => source.Elements[data.Dimension - 1].Add(side, data.SideVertices(side), [tag]));
        }

        return source;
    }

    public void AddVertices(MeshData data)
    {
        for (var vertex = 0; vertex < data.VertexCount; vertex++)
        {
            Nodes.AddRange(data.Vertex(vertex).X, data.Vertex(vertex).Y, data.Vertex(vertex).Z);
        }
    }

    public Point Node(int node) => Point.From(CollectionsMarshal.AsSpan(Nodes).Slice(3 * node, 3));

    /// <summary>Counts elements that are not simplices, by the plural of their name.</summary>
    public void AddUnsupported(int dimension, string name, long count)
    {
        if (count > 0)
        {
            _unsupported[(dimension, name)] = _unsupported.GetValueOrDefault((dimension, name)) + count;
        }
    }

    /// <summary>Refuses elements that are not simplices, and indices that name no node.</summary>
    public void Check()
    {
        if (HasUnsupported)
        {
            var dimension = _unsupported.Keys.Max(kind => kind.Dimension);
            var kinds = _unsupported
                .Where(kind => kind.Key.Dimension == dimension)
                .Select(kind => Invariant($"{kind.Value} {kind.Key.Name}"));
            var simplices = dimension == 3 ? "tetrahedra" : "triangles";
            var mixed =
                Elements[dimension].Count > 0 ? Invariant($" mixed with {Elements[dimension].Count} {simplices}") : "";
            throw new InvalidDataException(
                $"it holds {string.Join(" and ", kinds)}{mixed}, and only intervals, triangles and tetrahedra are supported. Mesh it with {simplices} alone; in Gmsh, leave out Recombine."
            );
        }

        foreach (var list in Elements)
        {
            var nodes = CollectionsMarshal.AsSpan(list.Nodes);
            if (
                (NodeCount == 0 ? nodes.Length - 1 : nodes.IndexOfAnyExceptInRange(0, NodeCount - 1))
                is >= 0
                    and var slot
            )
            {
                throw new InvalidDataException(
                    Invariant(
                        $"{list.Describe(slot / list.Corners)} has vertex {nodes[slot]}, which is out of range: there are {NodeCount} vertices. Number them from 0."
                    )
                );
            }
        }
    }
}
