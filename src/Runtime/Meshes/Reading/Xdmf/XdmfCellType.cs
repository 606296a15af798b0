namespace FormCompiler.Meshes.Reading;

/// <summary>One of XDMF's kinds of cell.</summary>
/// <param name="Names">What a topology of this kind alone may call it.</param>
/// <param name="Code">The number that stands for it in a mixed topology.</param>
/// <param name="Dimension">From 0 for a point to 3 for a solid.</param>
/// <param name="NodeCount">Null where the file gives the number of nodes.</param>
/// <param name="UnsupportedName">The plural by which it is refused, or null if it can be a simplex.</param>
internal sealed record XdmfCellType(
    string[] Names,
    int Code,
    int Dimension,
    int? NodeCount,
    string? UnsupportedName = null
)
{
    private static readonly XdmfCellType[] Types =
    [
        new(["Polyvertex"], Code: 1, Dimension: 0, NodeCount: null),
        new(["Polyline"], Code: 2, Dimension: 1, NodeCount: null),
        new(["Edge_3"], Code: 34, Dimension: 1, NodeCount: 3),
        new(["Polygon"], Code: 3, Dimension: 2, NodeCount: null),
        new(["Triangle"], Code: 4, Dimension: 2, NodeCount: 3),
        new(["Triangle_6", "Tri_6"], Code: 36, Dimension: 2, NodeCount: 6),
        new(["Tetrahedron"], Code: 6, Dimension: 3, NodeCount: 4),
        new(["Tetrahedron_10", "Tet_10"], Code: 38, Dimension: 3, NodeCount: 10),
        new(["Quadrilateral"], Code: 5, Dimension: 2, NodeCount: 4, "quadrilaterals"),
        new(["Quadrilateral_8", "Quad_8"], Code: 37, Dimension: 2, NodeCount: 8, "quadrilaterals"),
        new(["Quadrilateral_9", "Quad_9"], Code: 35, Dimension: 2, NodeCount: 9, "quadrilaterals"),
        new(["Pyramid"], Code: 7, Dimension: 3, NodeCount: 5, "pyramids"),
        new(["Wedge"], Code: 8, Dimension: 3, NodeCount: 6, "prisms"),
        new(["Hexahedron"], Code: 9, Dimension: 3, NodeCount: 8, "hexahedra"),
        new(["Hexahedron_20", "Hex_20"], Code: 48, Dimension: 3, NodeCount: 20, "hexahedra"),
        new(["Hexahedron_27", "Hex_27"], Code: 50, Dimension: 3, NodeCount: 27, "hexahedra"),
    ];

    /// <summary>Where the nodes of a quadratic triangle or tetrahedron lie, and null for any other cell.</summary>
    public NodeLayout? Layout =>
        UnsupportedName is null && Dimension >= 2 && NodeCount > Dimension + 1
            ? field ??= new NodeLayout(NodeNumbering.Vtk, Dimension, order: 2)
            : null;

    public static XdmfCellType? Named(string name) =>
        Array.Find(Types, type => type.Names.Contains(name, StringComparer.OrdinalIgnoreCase));

    // This runs for each cell of a mixed topology, where a predicate would be allocated every time.
    public static XdmfCellType? WithCode(double code)
    {
        foreach (var type in Types)
        {
            if (type.Code == code)
            {
                return type;
            }
        }

        return null;
    }
}
