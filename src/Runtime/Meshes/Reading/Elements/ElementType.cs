namespace FormCompiler.Meshes.Reading;

/// <summary>A kind of element, with the nodes that a format lists for it.</summary>
internal sealed class ElementType
{
    private static readonly ElementType[] LinearTypes = Array.ConvertAll(Enum.GetValues<ElementKind>(), kind =>
        CornersOnly(kind, kind.CornerCount)
    );

    private readonly Lazy<NodeLayout?> _layout;

    private ElementType(ElementKind kind, int nodeCount, int[] readOrder, Func<NodeLayout?> findLayout)
    {
        Kind = kind;
        NodeCount = nodeCount;
        ReadOrder = readOrder;
        _layout = new(findLayout);
    }

    public ElementKind Kind { get; }

    /// <summary>How many nodes the file lists.</summary>
    public int NodeCount { get; }

    /// <summary>The places in that list of the nodes that are used: first the corners, and then the others.</summary>
    public int[] ReadOrder { get; }

    /// <summary>For each node of a quadratic element's list, the corners of which it is the centre.</summary>
    public int[][]? Centres { get; private init; }

    /// <summary>Where the used nodes of a triangle or tetrahedron of higher order lie, and otherwise null.</summary>
    public NodeLayout? Layout => _layout.Value;

    public static ElementType Linear(ElementKind kind) => LinearTypes[(int)kind];

    /// <summary>An element that lists its corners first, and whose other nodes are not used.</summary>
    public static ElementType CornersOnly(ElementKind kind, int nodeCount) =>
        new(kind, nodeCount, [.. Enumerable.Range(0, kind.CornerCount)], () => null);

    /// <summary>A simplex of any order, with its nodes in the order of Gmsh or of VTK.</summary>
    public static ElementType Lagrange(NodeNumbering numbering, int dimension, int order, bool isComplete = true)
    {
        var kind = ElementKinds.Simplex(dimension);
        var onEdges = dimension + 1 + (order - 1) * dimension * (dimension + 1) / 2;
        var count = isComplete ? FormCompiler.Elements.Lattice.Count(dimension, order) : onEdges;
        if (dimension < 2 || order < 2)
        {
            return CornersOnly(kind, count);
        }

        return new(kind, count, [.. Enumerable.Range(0, count)], () =>
            new NodeLayout(numbering, dimension, order, isComplete)
        );
    }

    /// <summary>
    /// A linear or quadratic element. Each word of the table stands for a node, and names the corners of which that is
    /// the centre. So "0 01 1" is a line that lists its middle between its ends.
    /// </summary>
    public static ElementType Of(ElementKind kind, string table)
    {
        var centres = ElementKinds.CornerLists(table);
        int PlaceOf(params int[] corners) =>
            Array.FindIndex(centres, centre => centre.Order().SequenceEqual(corners.Order()));

        var order = Enumerable.Range(0, kind.CornerCount).Select(corner => PlaceOf(corner)).ToList();
        var isCurvedSimplex = kind.IsSimplex && kind.Dimension >= 2 && centres.Length > kind.CornerCount;
        if (isCurvedSimplex)
        {
            order.AddRange(QuadraticEdges(kind.Dimension).Select(PlaceOf));
        }
        else if (!kind.IsSimplex)
        {
            order.AddRange(Enumerable.Range(0, centres.Length).Where(node => centres[node].Length > 1));
        }

        return new(kind, centres.Length, [.. order], () =>
            isCurvedSimplex ? NodeLayout.Quadratic(kind.Dimension) : null
        )
        {
            Centres = centres,
        };
    }

    /// <summary>The edges of a triangle or tetrahedron, in the order of <see cref="NodeLayout.Quadratic"/>.</summary>
    public static int[][] QuadraticEdges(int dimension) => dimension == 2 ? TriangleEdges : TetrahedronEdges;

    private static int[][] TriangleEdges { get; } = ElementKinds.CornerLists("01 12 20");

    private static int[][] TetrahedronEdges { get; } = ElementKinds.CornerLists("01 12 20 03 13 23");
}
